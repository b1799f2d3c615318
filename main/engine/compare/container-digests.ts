// What a container holds besides the members that were read. The scan notes that on its first member.
import type { Notice } from '../../../shared/model/job';
import { worthOf } from '../../../shared/survey/worth';
import { readStored } from '../../stores/read';
import { isWithin } from '../paths';
import {
  digestOfParts,
  digestParts,
  type Fingerprint,
  sha256Of,
  sha256OfFile,
  sha256OfText,
} from '../scan/fingerprint';
import type { Item, OpenedContainer } from '../scan/item';
import { isHeaderAt } from '../scan/node';

export const isUnread = ({ code }: Notice): boolean => code === 'unread';

/** Of the fork, entries and attributes of the container's own file. Undefined when they are only housekeeping. */
function ownMetadataDigest({ path, headers }: OpenedContainer): string | undefined {
  const own = headers.filter(isHeaderAt).map((header) => ({ path: header, style: 'none' }));
  const { file, close } = readStored(
    { kind: 'file', path, name: '', headers: own, opaque: true },
    { encoding: 'auto', metadataOnly: true },
  );
  try {
    if (worthOf(file).worth === 'housekeeping') return undefined;
    return sha256OfText(digestOfParts(digestParts(file).parts) + sha256Of(file.resourceFork));
  } finally {
    close();
  }
}

const digests = new WeakMap<OpenedContainer, string>();

export function containerDigests(
  { source, container, notices = [] }: Item,
  checkpoint: () => void,
): Pick<Fingerprint, 'container' | 'unreadContainer'> {
  const isReadInPart = notices.some(isUnread);
  if (!container) return isReadInPart ? { unreadContainer: {} } : {};
  const metadata = notices.length > 0 && container.holdsMore ? ownMetadataDigest(container) : undefined;
  if (!isReadInPart) return { container: { metadata } };
  // The members of a disc go by the path of its cue sheet, which can name further files.
  if (!isWithin(source, container.path)) return { container: { metadata }, unreadContainer: {} };
  const sha256 = digests.get(container) ?? sha256OfFile({ path: container.path }, checkpoint);
  digests.set(container, sha256);
  return { container: { metadata }, unreadContainer: { sha256 } };
}

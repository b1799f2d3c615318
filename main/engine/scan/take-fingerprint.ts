import { basename } from 'node:path';
import { type ByteRange, readBytes } from '../../../shared/model/bytes';
import { fileInfoOf, finderInfoOf } from '../../../shared/model/file-info';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import { decodeRawName } from '../../../shared/model/text';
import { readLink } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import { type FileRef, withFile } from '../../stores/file-ref';
import { formatOf } from '../../stores/formats';
import { onceForEachShared } from '../../stores/latest-shared';
import { readStored, type Stored } from '../../stores/read';
import type { Location } from '../../stores/store';
import { withAccessList } from '../access-lists';
import type { Control } from '../control';
import { describeDamage, failureWhile } from '../failure';
import { withHostInfo } from '../read-source';
import { closedContainerIn } from './find-container';
import { blankFacts, type Facts, type Item } from './item';
import {
  digestOfParts,
  digestParts,
  type Fingerprint,
  type ForkDigest,
  type PartDigests,
  sha256Of,
  sha256OfFile,
  sha256OfText,
} from './fingerprint';
import type { ReadSettings } from './scan';

export interface FingerprintQuestion extends Pick<Item, 'kind' | 'location'> {
  /** If it is a container it will be opened, and its own digests would be wasted. */
  mayBeOpened: boolean;
}

type OnProgress = (fraction: number) => void;

const unlessEmpty = (digests: PartDigests): PartDigests | undefined =>
  Object.keys(digests).length > 0 ? digests : undefined;

/** In whole seconds, which is all that some forms hold. */
const timeText = (milliseconds: number): string => new Date(milliseconds).toISOString().replace(/\.\d+/, '');

const sha256OfIndex = onceForEachShared(({ content }) => sha256Of(content));

function sha256OfSidecar(file: FileRef, format: string, checkpoint: () => void): string {
  const isIndex = basename(file.path) === formatOf(format)?.sidecars?.indexName;
  return isIndex ? sha256OfIndex(file) : sha256OfFile(file, checkpoint);
}

function fingerprintOfFile(
  stored: Stored,
  { unread }: Location,
  control: Control,
  onProgress: OnProgress,
): Fingerprint {
  const { file, damage } = stored;
  const withHost = withAccessList(stored, withHostInfo(stored));
  const { parts, implied } = digestParts(file);
  const partsWithHost = withHost === file ? undefined : digestParts(withHost).parts;
  const finderInfo = file.kind === 'file' ? finderInfoOf(file) : undefined;
  const { created } = fileInfoOf(withHost).dates;
  const onBlock = control.meter(file.dataFork.length + file.resourceFork.length, onProgress);
  const forkDigest = (fork: ByteRange): ForkDigest => ({
    bytes: fork.length,
    sha256: sha256Of(fork, onBlock),
  });
  const [main] = stored.parts;
  return {
    kind: file.kind,
    name: file.name.normalize(),
    modified: timeText(file.modifiedMs),
    created: created === undefined ? undefined : timeText(created),
    type: (finderInfo && fourCharacterCode(finderInfo, 0)) || undefined,
    creator: (finderInfo && fourCharacterCode(finderInfo, 4)) || undefined,
    data: forkDigest(file.dataFork),
    resource: forkDigest(file.resourceFork),
    metadata: digestOfParts(partsWithHost ?? parts),
    parts: unlessEmpty(parts),
    implied: unlessEmpty(implied),
    partsWithHost,
    // A compressed member shows its damage only once it has been read to its end.
    damage: damageText([...damage, ...stored.parts.flatMap((part) => part.damage ?? [])]),
    unreadLayout: unread && {
      format: unread.format,
      sha256: sha256OfText(
        unread.files.map((each) => sha256OfSidecar(each, unread.format, control.checkpoint)).join(''),
      ),
    },
    hidesFork: (file.kind === 'file' && (main?.forkHidden || main?.streamsHidden)) || undefined,
  };
}

export function damageText(damage: Item['damage'] = []): string | undefined {
  const distinct = new Map(damage.map((fault) => [fault.message, fault]));
  return distinct.size > 0 ? describeDamage([...distinct.values()]) : undefined;
}

function linkTargetAt({ path = '', member }: Location): string {
  return member
    ? withFile({ path, member }, 'small', ({ content }) => decodeRawName(readBytes(content)))
    : readLink(path);
}

export function failedFingerprint(
  { kind, location }: Pick<Item, 'kind' | 'location'>,
  failure: string,
): Fingerprint {
  return { kind, name: location.name.normalize(), failure };
}

function readFacts(
  question: FingerprintQuestion,
  settings: ReadSettings,
  control: Control,
  onProgress: OnProgress,
): Partial<Facts> {
  const { kind, location, mayBeOpened } = question;
  if (kind === 'link')
    return { fingerprint: { kind, name: location.name.normalize(), target: linkTargetAt(location) } };
  if (kind === 'folder' && location.path !== undefined && isPlaceholder(location.path))
    return { fingerprint: failedFingerprint(question, 'A cloud service holds its content.') };
  const stored = readStored(location, settings);
  try {
    const { file, held, parts } = stored;
    const isHeader = held !== undefined || (parts[0]?.role === 'header' && parts[0].path === location.path);
    const { isKnown, notice, unopened } = closedContainerIn(stored, settings);
    if (isKnown && mayBeOpened) return { isHeader, mayBeContainer: true };
    const fingerprint = fingerprintOfFile(stored, location, control, onProgress);
    if (unopened) fingerprint.isArchive = true;
    const notices = stored.notices.concat(notice ?? []);
    return { isHeader, mayBeContainer: file.name !== location.name, notices, fingerprint };
  } finally {
    stored.close();
  }
}

/** Opens each of the item's files once. Its facts are only those that the scan itself asks for. */
export function takeFingerprint(
  question: FingerprintQuestion,
  settings: ReadSettings,
  control: Control,
  onProgress: OnProgress,
): Facts {
  const facts = blankFacts(question.location.name);
  try {
    return Object.assign(facts, readFacts(question, settings, control, onProgress));
  } catch (fault) {
    control.checkpoint();
    const error = failureWhile('read it', fault);
    return { ...facts, error, fingerprint: failedFingerprint(question, error.message) };
  }
}

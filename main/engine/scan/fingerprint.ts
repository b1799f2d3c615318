// All that a comparison needs of one item, as plain data that does not depend on how the item is stored.
import { createHash } from 'node:crypto';
import { type ByteRange, chunksOf, rangeOf } from '../../../shared/model/bytes';
import { isImplied } from '../../../shared/model/differences';
import type { MacFile } from '../../../shared/model/mac-file';
import { encodeRawName } from '../../../shared/model/text';
import { type FileRef, withFile } from '../../stores/file-ref';

export interface ForkDigest {
  bytes: number;
  sha256: string;
}

/** The SHA-256 of each piece of metadata, under `entry ID`, `attribute NAME` or `home`. */
export type PartDigests = Record<string, string>;

/** It is also a manifest's line, so a change here needs a new version of the manifest. */
export interface Fingerprint {
  kind: 'file' | 'folder' | 'link';
  /** Its own name, in NFC. */
  name: string;
  modified?: string;
  created?: string;
  type?: string;
  creator?: string;
  /** Of a symbolic link. */
  target?: string;
  data?: ForkDigest;
  resource?: ForkDigest;
  /** One digest of `partsWithHost`, or else of `parts`. */
  metadata?: string;
  parts?: PartDigests;
  /** The entries that only repeat its name or date, or are blank. Each is the same as none. */
  implied?: PartDigests;
  /** `parts` with the creation date, lock and access list that the host keeps outside a file's attributes. */
  partsWithHost?: PartDigests;
  /** Why it could not be read at all. */
  failure?: string;
  damage?: string;
  /** The messages of its `unread` notices. */
  unread?: string[];
  /** Its data is an archive that was not looked into. */
  isArchive?: boolean;
  /** Its sidecars in a layout that is not read, as bytes. */
  unreadLayout?: { format: string; sha256: string };
  /** The disk's driver does not show its resource fork. */
  hidesFork?: boolean;
  /** It stands for a container that was read only in part. The digest is missing where no one file holds the rest. */
  unreadContainer?: { sha256?: string };
  /** It lies in a container. The first member has the digest of any metadata of the container's own file. */
  container?: { metadata?: string };
}

const EMPTY_SHA256 = createHash('sha256').digest('hex');

export function sha256Of(range: ByteRange, onBlock?: (bytes: number) => void): string {
  if (range.length === 0) return EMPTY_SHA256;
  const hash = createHash('sha256');
  for (const chunk of chunksOf(range)) {
    onBlock?.(chunk.length);
    hash.update(chunk);
  }
  return hash.digest('hex');
}

export const sha256OfText = (text: string): string => sha256Of(rangeOf(encodeRawName(text)));

export function sha256OfFile(file: FileRef, checkpoint?: () => void): string {
  return withFile(file, 'small', ({ content }) => sha256Of(content, checkpoint));
}

export function digestParts(file: MacFile): { parts: PartDigests; implied: PartDigests } {
  const parts: PartDigests = {};
  const implied: PartDigests = {};
  for (const [id, bytes] of [...file.entries].sort(([a], [b]) => a - b))
    (isImplied(file, id, bytes) ? implied : parts)[`entry ${id}`] = sha256Of(rangeOf(bytes));
  for (const [name, value] of [...file.attributes].sort(([a], [b]) => (a < b ? -1 : 1)))
    parts[`attribute ${name}`] = sha256Of(rangeOf(value));
  const { generation, home } = file.dialect;
  if (generation !== '2' || home !== '') parts.home = sha256OfText(`${generation} ${home}`);
  return { parts, implied };
}

export function digestOfParts(parts: PartDigests): string {
  const lines = Object.entries(parts).map(([part, digest]) => `${digest} ${part}\0`);
  return sha256OfText(lines.join(''));
}

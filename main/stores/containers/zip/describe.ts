import { type Entry as ZipRecord, getFileNameLowLevel } from 'yauzl';
import { decodeClassicName, decodeName } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import type { NameEncoding } from '../../../../shared/model/options';
import { decodeRawName, decodeStrictUtf8 } from '../../../../shared/model/text';
import { UNNAMED } from '../../../../shared/naming/rule-set';
import { checkPath } from '../limits';
import type { ListedMember } from '../listing';
import { EXTRA, FILE_TYPE, FLAG, HOST, METHOD, NTFS_EPOCH_MS } from './records';

export interface Described extends Pick<ListedMember, 'segments' | 'kind'> {
  modifiedMs: number;
  mode: number;
}

const DOS_READ_ONLY = 1;

const hostOf = (entry: ZipRecord): number => entry.versionMadeBy >> 8;
export const isFromUnix = (entry: ZipRecord): boolean =>
  hostOf(entry) === HOST.unix || hostOf(entry) === HOST.macOs;
const extraOf = (entry: ZipRecord, id: number): Buffer | undefined =>
  entry.extraFields.find((field) => field.id === id)?.data;

/** Archive Utility writes UTF-8 without saying so, where the standard means the IBM PC's characters. */
function pathOf(entry: ZipRecord, encoding: NameEncoding): string {
  const { fileNameRaw: bytes, generalPurposeBitFlag: flags } = entry;
  const byStandard = (): string => getFileNameLowLevel(flags, bytes, entry.extraFields, true);
  if (flags & FLAG.utf8) return decodeRawName(bytes);
  if (extraOf(entry, EXTRA.unicodePath)) return byStandard();
  if (hostOf(entry) === HOST.classicMac) return decodeClassicName(bytes, encoding);
  const utf8 = decodeStrictUtf8(bytes);
  if (utf8 !== undefined) return utf8;
  if (encoding !== 'auto') return decodeName(bytes, encoding);
  return isFromUnix(entry) ? decodeRawName(bytes) : byStandard();
}

function modifiedOf(entry: ZipRecord): number {
  const oldUnix = extraOf(entry, EXTRA.oldUnix);
  if (oldUnix && oldUnix.length >= 8 && !extraOf(entry, EXTRA.timestamp))
    return oldUnix.readInt32LE(4) * 1000;
  return entry.getLastModDate().getTime();
}

/** From the field that 7-Zip and Windows' programs write. Twofork's own repeats the modification date there. */
export function createdOf(entry: ZipRecord): number | undefined {
  const times = extraOf(entry, EXTRA.ntfs);
  if (!times || times.length < 32 || times.readUInt16LE(4) !== 1) return undefined;
  const [modified, created] = [times.readBigUInt64LE(8), times.readBigUInt64LE(24)];
  return created === 0n || created === modified ? undefined : Number(created / 10_000n) + NTFS_EPOCH_MS;
}

function checkReadable(entry: ZipRecord, path: string): void {
  const refuse = (cause: string): never => {
    const advice = 'Unpack it with another program, keeping its __MACOSX folder, and convert the result.';
    throw new TwoforkError('unsupported', `Its member "${path}" ${cause}.`, advice);
  };
  if (entry.isEncrypted()) refuse('is encrypted');
  if (!Object.values(METHOD).includes(entry.compressionMethod)) {
    refuse(`uses compression method ${entry.compressionMethod}, and Twofork reads only Deflate`);
  }
}

/** What an entry says of its member. Throws for one that cannot be read, or is past a limit. */
export function describe(entry: ZipRecord, encoding: NameEncoding): Described {
  let path = pathOf(entry, encoding);
  // Some Windows programs write their own separator. On a Mac it is an ordinary character.
  if (!isFromUnix(entry) && hostOf(entry) !== HOST.classicMac) path = path.replaceAll('\\', '/');
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.');
  checkPath(segments);

  const unixMode = isFromUnix(entry) ? entry.externalFileAttributes >>> 16 : 0;
  const type = unixMode & FILE_TYPE.mask;
  let kind: ListedMember['kind'] = type === FILE_TYPE.link ? 'link' : 'file';
  if (entry.uncompressedSize === 0 && (path.endsWith('/') || type === FILE_TYPE.folder)) kind = 'folder';
  else checkReadable(entry, path);
  const isReadOnly = !isFromUnix(entry) && (entry.externalFileAttributes & DOS_READ_ONLY) !== 0;
  return {
    segments: segments.length > 0 || kind === 'folder' ? segments : [UNNAMED],
    kind,
    modifiedMs: modifiedOf(entry),
    mode: unixMode & 0o777 || (kind === 'folder' ? 0o755 : isReadOnly ? 0o444 : 0o644),
  };
}

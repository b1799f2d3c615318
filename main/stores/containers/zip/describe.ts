import { type Entry as ZipRecord, getFileNameLowLevel } from 'yauzl';
import { decodeClassicName, decodeName } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import type { NameEncoding } from '../../../../shared/model/options';
import { decodeRawName, decodeStrictUtf8 } from '../../../../shared/model/text';
import { UNNAMED } from '../../../../shared/naming/rule-set';
import { SET_ID } from '../recorded-losses';
import { checkPath } from '../limits';
import type { ListedMember } from '../listing';
import { hasMacField } from './mac-fields';
import { EXTRA, FILE_TYPE, FLAG, HOST, METHOD, NTFS_EPOCH_MS } from './records';

export interface Described extends Pick<ListedMember, 'segments' | 'kind'> {
  modifiedMs: number;
  mode: number;
}

const DOS = { readOnly: 1, hidden: 2 };

const hostOf = (record: ZipRecord): number => record.versionMadeBy >> 8;
export const isFromUnix = (record: ZipRecord): boolean =>
  hostOf(record) === HOST.unix || hostOf(record) === HOST.macOs;
const isFromClassicMac = (record: ZipRecord): boolean =>
  hostOf(record) === HOST.classicMac || hasMacField(record.extraFields);
export const isHiddenOnWindows = (record: ZipRecord): boolean =>
  !isFromUnix(record) && (record.externalFileAttributes & DOS.hidden) !== 0;
export const isSetId = (record: ZipRecord): boolean =>
  isFromUnix(record) && ((record.externalFileAttributes >>> 16) & SET_ID.bits) !== 0;
const extraOf = (record: ZipRecord, id: number): Buffer | undefined =>
  record.extraFields.find((field) => field.id === id)?.data;

/** Archive Utility writes UTF-8 without saying so, where the standard means the IBM PC's characters. */
function pathOf(record: ZipRecord, encoding: NameEncoding): string {
  const { fileNameRaw: bytes, generalPurposeBitFlag: flags } = record;
  const byStandard = (): string => getFileNameLowLevel(flags, bytes, record.extraFields, true);
  if (flags & FLAG.utf8) return decodeRawName(bytes);
  if (extraOf(record, EXTRA.unicodePath)) return byStandard();
  if (isFromClassicMac(record)) return decodeClassicName(bytes, encoding);
  const utf8 = decodeStrictUtf8(bytes);
  if (utf8 !== undefined) return utf8;
  if (encoding !== 'auto') return decodeName(bytes, encoding);
  return isFromUnix(record) ? decodeRawName(bytes) : byStandard();
}

function modifiedOf(record: ZipRecord): number {
  const oldUnix = extraOf(record, EXTRA.oldUnix);
  if (oldUnix && oldUnix.length >= 8 && !extraOf(record, EXTRA.timestamp))
    return oldUnix.readInt32LE(4) * 1000;
  return record.getLastModDate().getTime();
}

/** The creation date is in the field that 7-Zip and Windows' programs write. Twofork's own repeats the modification date there. */
export function createdOf(record: ZipRecord): number | undefined {
  const times = extraOf(record, EXTRA.ntfs);
  if (!times || times.length < 32 || times.readUInt16LE(4) !== 1) return undefined;
  const [modified, created] = [times.readBigUInt64LE(8), times.readBigUInt64LE(24)];
  return created === 0n || created === modified ? undefined : Number(created / 10_000n) + NTFS_EPOCH_MS;
}

function checkReadable(record: ZipRecord, path: string): void {
  const refuse = (cause: string): never => {
    const advice = 'Unpack it with another program, keeping its __MACOSX folder, and convert the result.';
    throw new TwoforkError('unsupported', `Its member "${path}" ${cause}.`, advice);
  };
  if (record.isEncrypted()) refuse('is encrypted');
  if (!Object.values(METHOD).includes(record.compressionMethod)) {
    refuse(`uses compression method ${record.compressionMethod}, and Twofork reads only Deflate`);
  }
}

/** What a record says of its member. Throws for one that cannot be read, or is past a limit. */
export function describe(record: ZipRecord, encoding: NameEncoding): Described {
  let path = pathOf(record, encoding);
  // Some Windows programs write their own separator. On a Mac it is an ordinary character.
  if (!isFromUnix(record) && !isFromClassicMac(record)) path = path.replaceAll('\\', '/');
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.');
  checkPath(segments);

  const unixMode = isFromUnix(record) ? record.externalFileAttributes >>> 16 : 0;
  const type = unixMode & FILE_TYPE.mask;
  let kind: ListedMember['kind'] = type === FILE_TYPE.link ? 'link' : 'file';
  if (record.uncompressedSize === 0 && (path.endsWith('/') || type === FILE_TYPE.folder)) kind = 'folder';
  else checkReadable(record, path);
  const isReadOnly = !isFromUnix(record) && (record.externalFileAttributes & DOS.readOnly) !== 0;
  return {
    segments: segments.length > 0 || kind === 'folder' ? segments : [UNNAMED],
    kind,
    modifiedMs: modifiedOf(record),
    mode: unixMode & 0o777 || (kind === 'folder' ? 0o755 : isReadOnly ? 0o444 : 0o644),
  };
}

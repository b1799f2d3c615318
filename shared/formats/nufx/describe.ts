// What a record says of its file, and which of its threads hold the content.
import { type ByteRange, isAllZero, put16, put32, uint16At } from '../../model/bytes';
import { fromIigsTime, toMacTime } from '../../model/dates';
import { FINDER_FLAGS, FINDER_INFO_LENGTH } from '../../model/finder-info';
import { LIMITS } from '../../model/limits';
import { PRODOS_ACCESS } from '../../model/prodos';
import { littleAt } from '../disk/numbers';
import { Storage } from '../prodos/directory';
import { BLOCK, type VolumeFacts } from '../volume/volume';
import { bytesAt, type NufxRecord, type Thread, type ThreadType } from './records';

const AT = {
  system: 0x0e,
  separator: 0x10,
  access: 0x12,
  fileType: 0x16,
  auxType: 0x1a,
  storage: 0x1e,
  created: 0x20,
  modified: 0x28,
  archived: 0x30,
  optionsLength: 0x38,
  options: 0x3a,
};
const PRODOS = 1;
/** MFS, HFS and AppleShare. */
const MAC_SYSTEMS = [5, 6, 13];
const FINDER_FLAGS_AT = 8;
const CODES_LENGTH = 8;
const LONGEST_COMMENT = 0xffff;
const FLOPPY_BLOCKS = 280;
const [COLON, QUESTION_MARK] = [0x3a, 0x3f];

export interface Described {
  path: Uint8Array;
  /** 0 for a path that is one name. */
  separator: number;
  /** Its name has the high bit set in every letter, as in DOS 3.3, unless it is in a Mac's script. */
  mayBeHighAscii: boolean;
  isFolder: boolean;
  facts: Partial<VolumeFacts> & { comment?: Uint8Array };
  /** A data fork, or a disk image. */
  data?: Thread;
  resource?: Thread;
  /** What the record holds besides, each as a noun. */
  unread: string[];
}

/** A disk's thread states no reliable length. Early programs also left the block size at 2, or halved it. */
function diskLength(fields: Uint8Array): number {
  const [blocks, size] = [littleAt(fields, AT.auxType, 4), littleAt(fields, AT.storage, 2)];
  return blocks * (size < 16 || (size === BLOCK / 2 && blocks === FLOPPY_BLOCKS) ? BLOCK : size);
}

/** A Mac's type and creator do not fit ProDOS's numbers, which tells the two apart. */
function typesOf(fields: Uint8Array, finderInfo: Uint8Array): Partial<VolumeFacts> {
  const access = littleAt(fields, AT.access, 2);
  const [fileType, auxType] = [littleAt(fields, AT.fileType, 4), littleAt(fields, AT.auxType, 4)];
  if (fileType <= 0xffff) return { prodos: { access, fileType, auxType } };
  put32(finderInfo, 0, fileType);
  put32(finderInfo, 4, auxType);
  if (access & PRODOS_ACCESS.invisible)
    put16(finderInfo, FINDER_FLAGS_AT, uint16At(finderInfo, FINDER_FLAGS_AT) | FINDER_FLAGS.invisible);
  return { locked: (access & PRODOS_ACCESS.write) === 0 };
}

export function describeRecord(
  archive: ByteRange,
  { fields, version, name, threads }: NufxRecord,
): Described {
  const unused = new Set(threads.filter(({ type, length }) => type !== 'comment' || length > 0));
  const take = (type: ThreadType, longest = Infinity): Thread | undefined => {
    const thread = [...unused].find((each) => each.type === type && each.length <= longest);
    return thread && unused.delete(thread) ? thread : undefined;
  };
  const textOf = (thread?: Thread): Uint8Array | undefined =>
    thread && bytesAt(archive, thread.offset, Math.min(thread.length, thread.packedLength));
  const timeAt = (at: number): number => toMacTime(fromIigsTime(fields.subarray(at)));

  const disk = take('disk image');
  const data = disk ? { ...disk, length: diskLength(fields) || disk.length } : take('data fork');
  const resource = take('resource fork');
  const folder = data || resource ? undefined : take('folder');
  const path = textOf(take('name', LIMITS.nameBytes)) ?? name;
  const comment = textOf(take('comment', LONGEST_COMMENT));
  const unread = [...unused].map(({ type }) => (type === 'icon' ? 'an icon' : `a further thread (${type})`));

  const system = littleAt(fields, AT.system, 2);
  const isFromMac = MAC_SYSTEMS.includes(system);
  const options = fields.subarray(
    AT.options,
    version > 0 ? AT.options + littleAt(fields, AT.optionsLength, 2) : 0,
  );
  const finderInfo = new Uint8Array(FINDER_INFO_LENGTH);
  if ((isFromMac || system === PRODOS) && options.length >= CODES_LENGTH)
    finderInfo.set(options.subarray(0, FINDER_INFO_LENGTH));
  else if (!isAllZero(options)) unread.push('its GS/OS option list');

  const separator = fields[AT.separator] as number;
  const dates = { created: timeAt(AT.created), modified: timeAt(AT.modified), backedUp: timeAt(AT.archived) };
  return {
    path,
    // One Mac program states a question mark, and uses colons.
    separator: isFromMac && separator === QUESTION_MARK ? COLON : separator,
    mayBeHighAscii: !isFromMac,
    isFolder: folder !== undefined || (!data && !resource && fields[AT.storage] === Storage.folder),
    facts: { ...dates, ...(disk ? {} : typesOf(fields, finderInfo)), finderInfo, comment },
    data,
    resource,
    unread,
  };
}

// The marks of disks and image formats that are named but not read.
import {
  asciiBytes,
  asciiText,
  type ByteRange,
  hasAnyAt,
  hasBytesAt,
  readBytes,
  uint16At,
  uint32At,
} from '../../model/bytes';
import { HFS_PLUS_SIGNATURE } from '../hfs/master-block';
import { BLOCK, isWholeBlocks, VOLUME_HEADER_AT } from '../volume/volume';

export type UnreadForm =
  | 'hfs-plus'
  | 'wrapped-hfs-plus'
  | 'apfs'
  | 'dmg'
  | 'disk-copy-6'
  | 'dart'
  | '2img'
  | 'prodos'
  | 'lisa'
  | 'foreign';

const HFSX_SIGNATURE = 0x4858;
const HFS_PLUS = { version: 2, versions: [4, 5], blockSize: 40 };
/** The magic number, and the block size of 4,096 that every container has. */
const APFS = { at: 32, magic: asciiBytes('NXSB\0\x10\0\0') };

const GUID_TABLE = { magic: asciiBytes('EFI PART'), entryLength: 128 };
/** The first bytes of a partition's type, as stored. */
const GUID_TYPES: [UnreadForm, Uint8Array][] = [
  ['hfs-plus', asciiBytes('\x00\x53\x46\x48\x00\x00\xaa\x11')],
  ['apfs', asciiBytes('\xef\x57\x34\x7c\x00\x00\xaa\x11')],
];

/** The volume directory is block 2, which an image of a 140 KB floppy in DOS order has in sector 11. */
const PRODOS = { places: [VOLUME_HEADER_AT, 11 * 256], storage: 4, name: 5, entrySizes: 35 };
const PRODOS_ENTRY_SIZES = 0x270d;

function isHfsPlus(head: Uint8Array): boolean {
  const signature = uint16At(head, VOLUME_HEADER_AT);
  return (
    (signature === HFS_PLUS_SIGNATURE || signature === HFSX_SIGNATURE) &&
    HFS_PLUS.versions.includes(uint16At(head, VOLUME_HEADER_AT + HFS_PLUS.version)) &&
    isWholeBlocks(uint32At(head, VOLUME_HEADER_AT + HFS_PLUS.blockSize))
  );
}

function isProdosAt(head: Uint8Array, at: number): boolean {
  if (uint16At(head, at + PRODOS.entrySizes) !== PRODOS_ENTRY_SIZES || uint16At(head, at) !== 0) return false;
  const storage = head[at + PRODOS.storage] as number;
  const name = asciiText(head, at + PRODOS.name, at + PRODOS.name + (storage & 0xf));
  return storage >> 4 === 0xf && /^[A-Z][A-Z\d.]*$/i.test(name);
}

function guidPartitionForm(head: Uint8Array): UnreadForm | undefined {
  if (!hasBytesAt(head, BLOCK, GUID_TABLE.magic)) return undefined;
  for (let at = 2 * BLOCK; at < head.length; at += GUID_TABLE.entryLength)
    for (const [form, type] of GUID_TYPES) if (hasBytesAt(head, at, type)) return form;
  return undefined;
}

/** `head` is the first page of a disk or partition. */
export function unreadVolumeForm(head: Uint8Array): UnreadForm | undefined {
  if (isHfsPlus(head)) return 'hfs-plus';
  if (hasBytesAt(head, APFS.at, APFS.magic)) return 'apfs';
  for (const at of PRODOS.places) if (isProdosAt(head, at)) return 'prodos';
  return guidPartitionForm(head);
}

/** A PC's boot sector ends so, whether a file system or a partition table follows. */
export function hasPcBootSector(head: Uint8Array): boolean {
  return uint16At(head, BLOCK - 2) === 0x55aa;
}

/** An encrypted image and a sparse one, each with the start of its version. */
const DMG_STARTS = ['encrcdsa\0\0\0', 'sprs\0\0\0'].map(asciiBytes);
/** The header's length is little-endian, and early programs state 52 for 64. */
const TWO_IMG = { magic: asciiBytes('2IMG'), headerLength: 8, lengths: [0x4000, 0x3400] };

/** Formats that start with a header of their own. */
export function unreadImageForm(head: Uint8Array): UnreadForm | undefined {
  if (hasAnyAt(head, 0, DMG_STARTS)) return 'dmg';
  const is2img =
    hasBytesAt(head, 0, TWO_IMG.magic) && TWO_IMG.lengths.includes(uint16At(head, TWO_IMG.headerLength));
  return is2img ? '2img' : undefined;
}

/** Its signature, version and length. */
const DMG_TRAILER = asciiBytes('koly\0\0\0\x04\0\0\x02\0');
const DMG_NAME = /\.(dmg|dmgpart|img|image|smi|udif)$/i;
/** zlib, bzip2, LZFSE and xz: the first of a DMG's compressed chunks starts the file. */
const PACKED_STARTS = ['x\x01', 'x\x5e', 'x\x9c', 'x\xda', 'BZh', 'bvx', '\xfd7zXZ'].map(asciiBytes);

/** Whether the end of the file is worth a read. */
export function mayBeDmg(head: Uint8Array, name: string): boolean {
  // An empty first block, as it is or as Apple's own compression starts it.
  const startsBlank = uint32At(head, 0) === 0 || uint16At(head, 0) === 0x8000;
  return startsBlank || DMG_NAME.test(name) || hasPcBootSector(head) || hasAnyAt(head, 0, PACKED_STARTS);
}

export function hasDmgTrailer(file: ByteRange): boolean {
  return (
    file.length >= BLOCK &&
    hasBytesAt(readBytes(file, file.length - BLOCK, DMG_TRAILER.length), 0, DMG_TRAILER)
  );
}

const NDIF_TYPES = ['dimg', 'rohd', 'hdro', 'hdc ', 'hdcm', 'dseg'];

/** Disk Copy 6 and DART leave no mark in the data fork. `dimg` is also the type of a plain, whole disk. */
export function formOfFinderInfo(
  finderInfo: Uint8Array,
): { form: UnreadForm; mayBeWhole: boolean } | undefined {
  const [type, creator] = [asciiText(finderInfo, 0, 4), asciiText(finderInfo, 4, 8)];
  if (NDIF_TYPES.includes(type) || (type === 'APPL' && creator === 'oneb'))
    return { form: 'disk-copy-6', mayBeWhole: type === 'dimg' };
  return creator === 'DART' && type.startsWith('DMd') ? { form: 'dart', mayBeWhole: false } : undefined;
}

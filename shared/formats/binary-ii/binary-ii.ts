// Binary II: each file is a header of 128 bytes with its ProDOS attributes, and its data, padded to that length.
import { asciiBytes, hasBytesAt } from '../../model/bytes';
import { fromProdosTime, toMacTime } from '../../model/dates';
import type { ProdosInfo } from '../../model/prodos';
import { littleAt } from '../disk/numbers';
import { Storage } from '../prodos/directory';
import { pascalBytes } from '../volume/volume';

export const BINARY_II_BLOCK = 128;

const MAGIC = asciiBytes('\nGL');
const SECOND_MAGIC = 0x02;
const AT = {
  storage: 0x07,
  modified: 0x0a,
  created: 0x0e,
  secondMagic: 0x12,
  path: 0x17,
  nativeName: 0x27,
  nativeType: 0x7a,
  flags: 0x7d,
  version: 0x7e,
  following: 0x7f,
};
/** GS/OS widened these numbers, and their upper parts lie elsewhere: where each part is, and its width. */
const SPLIT = {
  access: [0x03, 1, 0x6f, 1],
  fileType: [0x04, 1, 0x70, 1],
  auxType: [0x05, 2, 0x6d, 2],
  length: [0x14, 3, 0x74, 1],
} as const;
const FLAG = { squeezed: 0x80, encrypted: 0x40, packedSparse: 0x01 };
const FOLDER_TYPE = 0x0f;
const MAX_PATH = 64;
const MAX_NATIVE_NAME = 48;

export interface BinaryIIHeader {
  path: Uint8Array;
  isFolder: boolean;
  /** Of its data in the archive. */
  length: number;
  prodos: ProdosInfo;
  /** Seconds from 1904, and 0 for none. */
  created: number;
  modified: number;
  isSqueezed: boolean;
  /** It is encrypted, or has its holes packed, by a method that the format leaves to each program. */
  isEncoded: boolean;
  /** What it was on another system than ProDOS. Empty and 0 for none. */
  nativeName: Uint8Array;
  nativeType: number;
  /** How many files come after it. */
  following: number;
}

export function isBinaryII(head: Uint8Array): boolean {
  return (
    head.length >= BINARY_II_BLOCK && hasBytesAt(head, 0, MAGIC) && head[AT.secondMagic] === SECOND_MAGIC
  );
}

export function decodeBinaryIIHeader(block: Uint8Array): BinaryIIHeader | undefined {
  if (!isBinaryII(block)) return undefined;
  const numberOf = ([at, width, upperAt, upperWidth]: (typeof SPLIT)[keyof typeof SPLIT]): number =>
    littleAt(block, at, width) + 256 ** width * littleAt(block, upperAt, upperWidth);
  const timeAt = (at: number): number =>
    toMacTime(fromProdosTime(littleAt(block, at, 2), littleAt(block, at + 2, 2)));
  const path = pascalBytes(block, AT.path, MAX_PATH);
  const fileType = numberOf(SPLIT.fileType);
  const isFolder = fileType === FOLDER_TYPE || block[AT.storage] === Storage.folder;
  const flags = block[AT.flags] as number;
  const hasNativeName = block[AT.version] !== 0 && AT.path + path.length < AT.nativeName;
  return {
    path,
    isFolder,
    // BLU gives a folder the length of its directory, and no data.
    length: isFolder ? 0 : numberOf(SPLIT.length),
    prodos: { access: numberOf(SPLIT.access), fileType, auxType: numberOf(SPLIT.auxType) },
    created: timeAt(AT.created),
    modified: timeAt(AT.modified),
    isSqueezed: (flags & FLAG.squeezed) !== 0,
    isEncoded: (flags & (FLAG.encrypted | FLAG.packedSparse)) !== 0,
    nativeName: pascalBytes(block, AT.nativeName, hasNativeName ? MAX_NATIVE_NAME : 0),
    nativeType: littleAt(block, AT.nativeType, 2),
    following: block[AT.following] as number,
  };
}

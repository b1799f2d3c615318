// A ProDOS directory: a chain of blocks with 13 entries each, of which the first describes the directory itself.
import { asciiText, uint16At } from '../../model/bytes';
import { fromProdosTime, toMacTime } from '../../model/dates';
import { decodeMacRoman } from '../../model/text';
import { littleAt } from '../disk/numbers';
import { bareFacts, type VolumeFacts } from '../volume/volume';

export const Storage = {
  seedling: 1,
  sapling: 2,
  tree: 3,
  pascalArea: 4,
  forked: 5,
  folder: 0xd,
  folderHeader: 0xe,
  volumeHeader: 0xf,
} as const;

const NEXT_BLOCK_AT = 2;
const FIRST_ENTRY_AT = 4;
const ENTRY_LENGTH = 0x27;
const ENTRIES_IN_BLOCK = 13;
const ENTRY = {
  type: 0x10,
  key: 0x11,
  length: 0x15,
  created: 0x18,
  cases: 0x1c,
  access: 0x1e,
  aux: 0x1f,
  modified: 0x21,
};
const HEADER = { modified: 0x12, cases: 0x16, sizes: 0x1f, count: 0x21, blocks: 0x25 };
const HAS_CASES = 0x8000;

/** A file, or one fork of a forked file. */
export interface Stored {
  storage: number;
  keyBlock: number;
  length: number;
}

export const storageOf = (entry: Uint8Array): number => (entry[0] ?? 0) >> 4;
export const nextBlockOf = (block: Uint8Array): number => littleAt(block, NEXT_BLOCK_AT, 2);
export const itemCountOf = (header: Uint8Array): number => littleAt(header, HEADER.count, 2);
export const blockCountOf = (header: Uint8Array): number => littleAt(header, HEADER.blocks, 2);

export function entriesOf(block: Uint8Array): Uint8Array[] {
  return Array.from({ length: ENTRIES_IN_BLOCK }, (_, index) => {
    const at = FIRST_ENTRY_AT + index * ENTRY_LENGTH;
    return block.subarray(at, at + ENTRY_LENGTH);
  });
}

/** Names are stored in upper case. GS/OS keeps a bit for each letter that is to be shown in lower case. */
function nameOf(entry: Uint8Array, casesAt: number): string {
  const name = decodeMacRoman(entry.subarray(1, 1 + ((entry[0] as number) & 0xf)));
  const cases = littleAt(entry, casesAt, 2);
  if (!(cases & HAS_CASES)) return name;
  return name.replace(/[A-Z]/g, (letter, at: number) =>
    cases & (0x4000 >> at) ? letter.toLowerCase() : letter,
  );
}

function timeAt(entry: Uint8Array, at: number): number {
  return toMacTime(fromProdosTime(littleAt(entry, at, 2), littleAt(entry, at + 2, 2)));
}

export function decodeEntry(entry: Uint8Array): Stored & { facts: VolumeFacts } {
  const facts = bareFacts(nameOf(entry, ENTRY.cases), {
    created: timeAt(entry, ENTRY.created),
    modified: timeAt(entry, ENTRY.modified),
    prodos: {
      access: littleAt(entry, ENTRY.access, 1),
      fileType: littleAt(entry, ENTRY.type, 1),
      auxType: littleAt(entry, ENTRY.aux, 2),
    },
  });
  const [keyBlock, length] = [littleAt(entry, ENTRY.key, 2), littleAt(entry, ENTRY.length, 3)];
  return { storage: storageOf(entry), keyBlock, length, facts };
}

export function volumeFactsOf(header: Uint8Array): VolumeFacts {
  const dates = { created: timeAt(header, ENTRY.created), modified: timeAt(header, HEADER.modified) };
  return bareFacts(nameOf(header, HEADER.cases), dates);
}

export function startsVolumeDirectory(bytes: Uint8Array, at: number): boolean {
  const header = at + FIRST_ENTRY_AT;
  if (uint16At(bytes, header + HEADER.sizes) !== ((ENTRY_LENGTH << 8) | ENTRIES_IN_BLOCK)) return false;
  const first = bytes[header] as number;
  const name = asciiText(bytes, header + 1, header + 1 + (first & 0xf));
  return uint16At(bytes, at) === 0 && first >> 4 === Storage.volumeHeader && /^[A-Z][A-Z\d.]*$/i.test(name);
}

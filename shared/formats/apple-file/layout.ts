import {
  asciiText,
  type ByteRange,
  readBytes,
  readHead,
  startOf,
  uint16At,
  uint32At,
} from '../../model/bytes';
import type { Damage } from '../../model/errors';
import { LIMITS } from '../../model/limits';
import { type Dialect, entryLabel, VERSION_2 } from '../../model/mac-file';

export type AppleFileKind = 'single' | 'double';

export const HEADER_KIND: AppleFileKind = 'double';

export const MAGIC: Record<AppleFileKind, number> = { single: 0x00051600, double: 0x00051607 };
export const MAGIC_LENGTH = 4;

/** Widths of the fixed header and of one descriptor's id. Offset and length take 4 bytes each. */
export const DRAFT_SHAPE = { headerLength: 12, idLength: 2, descriptorLength: 10 };
export const LATER_SHAPE = { headerLength: 26, idLength: 4, descriptorLength: 12 };

export interface Descriptor {
  id: number;
  offset: number;
  length: number;
}

/** Where everything lies in an AppleSingle file or AppleDouble header, however damaged. */
export interface AppleFileLayout {
  kind: AppleFileKind;
  dialect: Dialect;
  /** Version 2's filler as text, such as `Mac OS X`. */
  filler: string;
  littleEndian: boolean;
  /** Where the descriptors end. */
  tableEnd: number;
  descriptors: Descriptor[];
  /** What follows the last entry is left over from an earlier header, and is no content. */
  hasStaleEnd?: boolean;
  damage: Damage[];
}

function read16(bytes: Uint8Array, at: number, littleEndian: boolean): number {
  const value = uint16At(bytes, at);
  return littleEndian ? ((value & 0xff) << 8) | (value >> 8) : value;
}

function read32(bytes: Uint8Array, at: number, littleEndian: boolean): number {
  return littleEndian ? read16(bytes, at + 2, true) * 0x10000 + read16(bytes, at, true) : uint32At(bytes, at);
}

/** In both magic numbers 0x16 is the third byte, unless their writer had the bytes the other way round. */
function isLittleEndian(head: Uint8Array): boolean {
  return head[1] === 0x16;
}

/** Content decides: the magic number alone makes a file one of ours. */
export function appleFileKind(head: Uint8Array): AppleFileKind | undefined {
  if (head.length < MAGIC_LENGTH) return undefined;
  const magic = read32(head, 0, isLittleEndian(head));
  return magic === MAGIC.single ? 'single' : magic === MAGIC.double ? 'double' : undefined;
}

export function appleFileKindOf(file: ByteRange): AppleFileKind | undefined {
  return appleFileKind(startOf(file, MAGIC_LENGTH));
}

function unpadded(head: Uint8Array, start: number, limit: number): string {
  let end = Math.min(limit, head.length);
  while (end > start && (head[end - 1] === 0 || head[end - 1] === 0x20)) end--;
  return asciiText(head, start, end);
}

function readDialect(head: Uint8Array, littleEndian: boolean): Dialect | undefined {
  if (head.length < 8) return undefined;
  const version = read32(head, 4, littleEndian);
  if (version === 0x00020000) return VERSION_2;
  if (version === 0x00010000) return { generation: '1', home: unpadded(head, 8, 24) };
  const isDraft = read16(head, 4, littleEndian) === 1 && /^[ -~]{4}$/.test(asciiText(head.subarray(6, 10)));
  return isDraft ? { generation: 'draft', home: unpadded(head, 6, 10) } : undefined;
}

export function shapeOf({ generation }: Dialect): typeof LATER_SHAPE {
  return generation === 'draft' ? DRAFT_SHAPE : LATER_SHAPE;
}

/** Nearly every file lists a few entries one after another, and needs no closer look. */
function isOrderly({ descriptors, tableEnd }: AppleFileLayout, fileLength: number): boolean {
  let end = tableEnd;
  let seen = 1;
  for (let index = 0; index < descriptors.length; index++) {
    const { id, offset, length } = descriptors[index] as Descriptor;
    if (id > 30 || seen & (1 << id) || offset < end) return false;
    seen |= 1 << id;
    end = offset + length;
  }
  return end <= fileLength;
}

function checkDescriptors(layout: AppleFileLayout, fileLength: number): void {
  const report = ({ id, offset }: Descriptor, cause: string): void => {
    layout.damage.push({ message: `${entryLabel(id)} ${cause}`, entryId: id, offset });
  };
  const seen = new Set<number>();
  for (const descriptor of layout.descriptors) {
    // Some writers reserve spare descriptors by leaving them zero.
    if (descriptor.id === 0 && descriptor.length === 0) continue;
    if (descriptor.id === 0) report(descriptor, 'has an id that is not allowed');
    else if (seen.has(descriptor.id)) report(descriptor, 'is listed twice');
    seen.add(descriptor.id);
  }
  // An empty entry may claim any offset.
  const placed = layout.descriptors.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset);
  let furthest: Descriptor | undefined;
  for (const descriptor of placed) {
    const { offset, length } = descriptor;
    if (offset >= fileLength) report(descriptor, `starts at byte ${offset}, past the end of the file`);
    else if (offset + length > fileLength) {
      report(descriptor, `is cut short: ${fileLength - offset} of its ${length} bytes are there`);
    }
    const reached = furthest ? furthest.offset + furthest.length : 0;
    if (offset < layout.tableEnd) report(descriptor, 'overlaps the header');
    else if (furthest && offset < Math.min(reached, fileLength)) {
      report(descriptor, `overlaps ${entryLabel(furthest.id)}`);
    }
    if (offset + length > reached) furthest = descriptor;
  }
}

/** How many of the descriptors that the header lists can be read. */
function usableCount(layout: AppleFileLayout, declared: number, fileLength: number): number {
  const { headerLength, descriptorLength } = shapeOf(layout.dialect);
  if (declared <= LIMITS.entries && headerLength + declared * descriptorLength <= fileLength) return declared;
  const room = Math.floor((fileLength - headerLength) / descriptorLength);
  const cause =
    declared > room ? `, but the file is cut short after ${room}` : `; the limit is ${LIMITS.entries}`;
  layout.damage.push({ message: `the header lists ${declared} entries${cause}`, offset: headerLength - 2 });
  return Math.min(room, LIMITS.entries);
}

function readDescriptors(layout: AppleFileLayout, file: ByteRange, declared: number): void {
  const { littleEndian, descriptors } = layout;
  const { headerLength, idLength, descriptorLength } = shapeOf(layout.dialect);
  const count = usableCount(layout, declared, file.length);
  const table = readBytes(file, headerLength, count * descriptorLength);
  let firstEntry = file.length;
  for (let position = 0; position < table.length; position += descriptorLength) {
    // With a wrong count, the table ends where the first entry starts.
    if (count < declared && headerLength + position + descriptorLength > firstEntry) break;
    const id = (idLength === 2 ? read16 : read32)(table, position, littleEndian);
    const offset = read32(table, position + idLength, littleEndian);
    const length = read32(table, position + idLength + 4, littleEndian);
    descriptors.push({ id, offset, length });
    if (length > 0 && offset < firstEntry) firstEntry = offset;
  }
  layout.tableEnd = headerLength + descriptors.length * descriptorLength;
}

/** Undefined when the magic number is missing. Never throws on bad content: see `damage`. */
export function readLayout(file: ByteRange): AppleFileLayout | undefined {
  const head = readHead(file, LATER_SHAPE.headerLength);
  const kind = appleFileKind(head);
  if (!kind) return undefined;
  const littleEndian = isLittleEndian(head);
  const known = readDialect(head, littleEndian);
  const dialect = known ?? VERSION_2;
  const { headerLength } = shapeOf(dialect);
  const filler = dialect.generation === '2' ? unpadded(head, 8, 24) : '';
  const descriptors: Descriptor[] = [];
  const damage: Damage[] = [];
  const layout = { kind, dialect, filler, littleEndian, tableEnd: head.length, descriptors, damage };

  if (head.length < headerLength) {
    damage.push({ message: `the header is cut short after ${head.length} bytes`, offset: head.length });
    return layout;
  }
  if (!known) {
    const version = read32(head, 4, littleEndian).toString(16).padStart(8, '0');
    damage.push({ message: `the header has the unknown version 0x${version}`, offset: 4 });
  }
  readDescriptors(layout, file, read16(head, headerLength - 2, littleEndian));
  if (!isOrderly(layout, file.length)) checkDescriptors(layout, file.length);
  return layout;
}

/** The length that the file has when it is whole. */
export function declaredLength({ descriptors, tableEnd }: AppleFileLayout): number {
  return descriptors.reduce(
    (end, { offset, length }) => (length > 0 ? Math.max(end, offset + length) : end),
    tableEnd,
  );
}

import { asciiText, type ByteRange, readBytes, readHead, viewOf } from '../../model/bytes';
import type { Damage } from '../../model/errors';
import { LIMITS } from '../../model/limits';
import { type Dialect, entryLabel } from '../../model/mac-file';

export type AppleFileKind = 'single' | 'double';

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
  damage: Damage[];
}

function readMagic(head: Uint8Array): { kind: AppleFileKind; littleEndian: boolean } | undefined {
  if (head.length < MAGIC_LENGTH) return undefined;
  const view = viewOf(head);
  for (const littleEndian of [false, true]) {
    const magic = view.getUint32(0, littleEndian);
    if (magic === MAGIC.single) return { kind: 'single', littleEndian };
    if (magic === MAGIC.double) return { kind: 'double', littleEndian };
  }
  return undefined;
}

/** Content decides: the magic number alone makes a file one of ours. */
export function appleFileKind(head: Uint8Array): AppleFileKind | undefined {
  return readMagic(head)?.kind;
}

function unpadded(bytes: Uint8Array): string {
  let end = bytes.length;
  while (end > 0 && (bytes[end - 1] === 0 || bytes[end - 1] === 0x20)) end--;
  return end === 0 ? '' : asciiText(bytes.subarray(0, end));
}

function readDialect(head: Uint8Array, littleEndian: boolean): Dialect | undefined {
  const view = viewOf(head);
  const version = view.getUint32(4, littleEndian);
  if (version === 0x00020000) return { generation: '2', home: '' };
  if (version === 0x00010000) return { generation: '1', home: unpadded(head.subarray(8, 24)) };
  const home = head.subarray(6, 10);
  const isDraft = view.getUint16(4, littleEndian) === 1 && /^[ -~]{4}$/.test(asciiText(home));
  return isDraft ? { generation: 'draft', home: unpadded(home) } : undefined;
}

/** Nearly every file lists a few entries one after another, and needs no closer look. */
function isOrderly({ descriptors, tableEnd }: AppleFileLayout, fileLength: number): boolean {
  let end = tableEnd;
  let seen = 1;
  for (const { id, offset, length } of descriptors) {
    if (id > 30 || seen & (1 << id) || offset < end) return false;
    seen |= 1 << id;
    end = offset + length;
  }
  return end <= fileLength;
}

function checkDescriptors(layout: AppleFileLayout, fileLength: number): void {
  if (isOrderly(layout, fileLength)) return;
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

/** Undefined when the magic number is missing. Never throws on bad content: see `damage`. */
export function readLayout(file: ByteRange): AppleFileLayout | undefined {
  const head = readHead(file, LATER_SHAPE.headerLength);
  const magic = readMagic(head);
  if (!magic) return undefined;
  const { kind, littleEndian } = magic;
  const known = head.length >= 8 ? readDialect(head, littleEndian) : undefined;
  const dialect = known ?? { generation: '2', home: '' };
  const { headerLength, idLength, descriptorLength } =
    dialect.generation === 'draft' ? DRAFT_SHAPE : LATER_SHAPE;
  const filler = dialect.generation === '2' ? unpadded(head.subarray(8, 24)) : '';
  const layout: AppleFileLayout = {
    kind,
    dialect,
    filler,
    littleEndian,
    tableEnd: head.length,
    descriptors: [],
    damage: [],
  };
  const damaged = (message: string, offset: number): void => void layout.damage.push({ message, offset });

  if (head.length < headerLength) {
    damaged(`the header is cut short after ${head.length} bytes`, head.length);
    return layout;
  }
  if (!known) {
    const version = viewOf(head).getUint32(4, littleEndian).toString(16).padStart(8, '0');
    damaged(`the header has the unknown version 0x${version}`, 4);
  }
  const declared = viewOf(head).getUint16(headerLength - 2, littleEndian);
  const room = Math.floor((file.length - headerLength) / descriptorLength);
  if (declared > room) {
    damaged(
      `the header lists ${declared} entries, but the file is cut short after ${room}`,
      headerLength - 2,
    );
  } else if (declared > LIMITS.entries) {
    damaged(`the header lists ${declared} entries; the limit is ${LIMITS.entries}`, headerLength - 2);
  }
  const count = Math.min(declared, room, LIMITS.entries);
  const table = viewOf(readBytes(file, headerLength, count * descriptorLength));
  const countIsWrong = count < declared;
  let firstEntry = Infinity;
  for (let position = 0; position < table.byteLength; position += descriptorLength) {
    // With a wrong count, the table ends where the first entry starts.
    if (countIsWrong && headerLength + position + descriptorLength > firstEntry) break;
    const id =
      idLength === 2 ? table.getUint16(position, littleEndian) : table.getUint32(position, littleEndian);
    const offset = table.getUint32(position + idLength, littleEndian);
    const length = table.getUint32(position + idLength + 4, littleEndian);
    layout.descriptors.push({ id, offset, length });
    if (length > 0) firstEntry = Math.min(firstEntry, offset);
  }
  layout.tableEnd = headerLength + layout.descriptors.length * descriptorLength;
  checkDescriptors(layout, file.length);
  return layout;
}

/** The length that the file has when it is whole. */
export function declaredLength({ descriptors, tableEnd }: AppleFileLayout): number {
  return descriptors.reduce(
    (end, { offset, length }) => (length > 0 ? Math.max(end, offset + length) : end),
    tableEnd,
  );
}

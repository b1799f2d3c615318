// What Netatalk writes, built with none of the product's code.
import { type Entries, u16, u32 } from './apple-bytes';

const HOST_IDS = [0x80444556, 0x80494e4f, 0x8053594e, 0x8053567e];
const hostSlots = (at: number) => HOST_IDS.map((id, index) => [id, at + 8 * index, index < 3 ? 8 : 4]);

/** Id, offset and the length of an entry that is not given. */
const HEADER_SLOTS = [
  [2, 741, 0],
  [3, 182, 0],
  [4, 437, 0],
  [8, 637, 16],
  [9, 653, 32],
  [11, 705, 8],
  [13, 693, 0],
  [14, 689, 4],
  [15, 685, 4],
  ...hostSlots(713),
];
const ATTRIBUTE_SLOTS = [[4, 154, 200], [8, 354, 16], [9, 122, 32], [14, 370, 4], ...hostSlots(374)];

function inSlots(slots: number[][], length: number, entries: Entries): Buffer {
  const bytes = Buffer.alloc(length + Buffer.from(entries[2] ?? '').length);
  const table = slots.map(([id, offset, unused]) => {
    const content = Buffer.from(entries[id] ?? Buffer.alloc(unused, HOST_IDS.includes(id) ? 7 : 0));
    content.copy(bytes, offset);
    return u32(id, offset, content.length);
  });
  Buffer.concat([u32(0x00051607, 0x00020000, 0, 0, 0, 0), u16(slots.length), ...table]).copy(bytes);
  return bytes;
}

export const netatalk2Header = (entries: Entries) => inSlots(HEADER_SLOTS, 741, entries);
export const netatalkMetadata = (entries: Entries) => inSlots(ATTRIBUTE_SLOTS, 402, entries);

export function attributeIndex(sizes: Record<string, number>): Buffer {
  const records = Object.entries(sizes).flatMap(([name, size]) => [u32(size), Buffer.from(`${name}\0`)]);
  return Buffer.concat([Buffer.from('adEA'), u16(1), u16(records.length / 2), ...records]);
}

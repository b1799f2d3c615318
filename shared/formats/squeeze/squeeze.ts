// Squeeze: runs of one byte are shortened, and the result is Huffman coded.
import { type ByteRange, chunksOf, readHead, sliceRange } from '../../model/bytes';
import { littleAt } from '../disk/numbers';

const MAGIC = 0xff76;
const SUM_AT = 2;
const NAME_AT = 4;
const LONGEST_HEADER = 260;
const END = 256;
/** A tree with a leaf for each byte and for the end. */
const MAX_NODES = 257;
const RUN_MARKER = 0x90;
const OUTPUT_LENGTH = 16 * 1024;

type Write = (bytes: Uint8Array) => void;

/** Each node has two children. A negative one is a leaf, and holds the complement of its value. */
function treeOf(packed: ByteRange): Int16Array {
  const head = readHead(packed, 2 + 4 * MAX_NODES);
  const count = littleAt(head, 0, 2);
  if (2 + 4 * count > head.length) throw new Error('The tree of codes is too long.');
  const tree = Int16Array.from({ length: 2 * count }, (_, index) => littleAt(head, 2 + 2 * index, 2));
  if (tree.some((child) => child >= count || child < ~END)) throw new Error('The tree of codes is broken.');
  return tree;
}

/** For data without a file's header, as NuFX stores it. Throws at damage, or at an early end. */
export function expandSqueezed(packed: ByteRange, write: Write): void {
  const tree = treeOf(packed);
  if (tree.length === 0) return;
  const output = new Uint8Array(OUTPUT_LENGTH + 255);
  let [filled, node, last, isInRun] = [0, 0, 0, false];
  for (const chunk of chunksOf(sliceRange(packed, 2 + tree.byteLength))) {
    for (let bit = 0; bit < 8 * chunk.length; bit++) {
      node = tree[2 * node + (((chunk[bit >> 3] as number) >> (bit & 7)) & 1)] as number;
      if (node >= 0) continue;
      const value = ~node;
      node = 0;
      if (value === END) return write(output.subarray(0, filled));
      // A count includes the byte before the marker, and a count of zero stands for the marker itself.
      if (isInRun && value > 0) output.fill(last, filled, (filled += value - 1));
      else if (isInRun || value !== RUN_MARKER) output[filled++] = last = isInRun ? RUN_MARKER : value;
      isInRun = !isInRun && value === RUN_MARKER;
      if (filled < OUTPUT_LENGTH) continue;
      write(output.subarray(0, filled));
      filled = 0;
    }
  }
  write(output.subarray(0, filled));
  throw new Error('The squeezed data ends early.');
}

export function isSqueezedFile(content: ByteRange): boolean {
  return littleAt(readHead(content, SUM_AT), 0, 2) === MAGIC;
}

/** Returns whether the checksum in its header holds. Throws as `expandSqueezed` does. */
export function expandSqueezedFile(file: ByteRange, write: Write): boolean {
  const header = readHead(file, LONGEST_HEADER);
  const nameEnd = header.indexOf(0, NAME_AT);
  if (nameEnd < 0) throw new Error('The name in the header has no end.');
  let sum = 0;
  expandSqueezed(sliceRange(file, nameEnd + 1), (bytes) => {
    for (const byte of bytes) sum = (sum + byte) & 0xffff;
    write(bytes);
  });
  return sum === littleAt(header, SUM_AT, 2);
}

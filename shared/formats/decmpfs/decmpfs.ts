// A compressed file on HFS+. Its content lies in an attribute or in its resource fork, and its data fork is empty.
import { asciiBytes, type ByteRange, hasBytesAt, readBytes, readHead, uint32At } from '../../model/bytes';
import { checkedChunk, type Chunk, type Codec } from '../disk/chunks';
import { littleAt } from '../disk/numbers';

export const DECMPFS_ATTRIBUTE = 'com.apple.decmpfs';

const MAGIC = asciiBytes('fpmc');
const AT = { method: 4, length: 8, end: 16 };
/** Content in the resource fork is compressed this much at a time. */
const BLOCK_LENGTH = 64 * 1024;

const IN_ATTRIBUTE: Record<number, Codec> = {
  1: 'raw',
  3: 'decmpfs zlib',
  7: 'decmpfs lzvn',
  9: 'decmpfs raw',
  11: 'decmpfs lzfse',
};
const IN_FORK: Record<number, Codec> = {
  4: 'decmpfs zlib',
  8: 'decmpfs lzvn',
  10: 'decmpfs raw',
  12: 'decmpfs lzfse',
};

type Stored = Pick<Chunk, 'storedOffset' | 'storedLength'>;

/** The fork is a real resource fork with one resource: a count, then each block's offset from the count, and length. */
function blocksOfResource(fork: ByteRange, count: number): Stored[] | undefined {
  const start = uint32At(readHead(fork, 4), 0) + 4;
  if (start + 4 + 8 * count > fork.length) return undefined;
  const table = readBytes(fork, start, 4 + 8 * count);
  if (littleAt(table, 0, 4) !== count) return undefined;
  return Array.from({ length: count }, (_, index) => ({
    storedOffset: start + littleAt(table, 4 + 8 * index, 4),
    storedLength: littleAt(table, 8 + 8 * index, 4),
  }));
}

/** The fork starts with each block's offset, and the end of the last. */
function blocksOfBareFork(fork: ByteRange, count: number): Stored[] | undefined {
  if (4 * (count + 1) > fork.length) return undefined;
  const table = readBytes(fork, 0, 4 * (count + 1));
  return Array.from({ length: count }, (_, index) => {
    const storedOffset = littleAt(table, 4 * index, 4);
    return { storedOffset, storedLength: Math.max(0, littleAt(table, 4 * index + 4, 4) - storedOffset) };
  });
}

export type Compression =
  { store: 'attribute' | 'resource fork'; chunks: Chunk[] } | { unknownMethod: number };

/** Undefined when the attribute, or the fork's table of blocks, is damaged. */
export function decodeDecmpfs(attribute: ByteRange, resourceFork: ByteRange): Compression | undefined {
  const header = readHead(attribute, AT.end);
  if (header.length < AT.end || !hasBytesAt(header, 0, MAGIC)) return undefined;
  const method = littleAt(header, AT.method, 4);
  const length = littleAt(header, AT.length, 8);
  const inAttribute = IN_ATTRIBUTE[method];
  if (inAttribute) {
    const chunk = {
      codec: inAttribute,
      length,
      storedOffset: AT.end,
      storedLength: attribute.length - AT.end,
    };
    return { store: 'attribute', chunks: length > 0 ? [checkedChunk(chunk, attribute.length)] : [] };
  }
  const codec = IN_FORK[method];
  if (!codec) return { unknownMethod: method };
  const count = Math.ceil(length / BLOCK_LENGTH);
  const blocks = (codec === 'decmpfs zlib' ? blocksOfResource : blocksOfBareFork)(resourceFork, count);
  const chunks = blocks?.map((stored, index) => {
    const chunk = { codec, length: Math.min(BLOCK_LENGTH, length - index * BLOCK_LENGTH), ...stored };
    return checkedChunk(chunk, resourceFork.length);
  });
  return chunks && { store: 'resource fork', chunks };
}

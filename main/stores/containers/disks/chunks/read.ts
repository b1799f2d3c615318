// Reads chunked content where it lies. Each thread keeps the chunks that it expanded last.
import type { Chunk, Codec } from '../../../../../shared/formats/disk/chunks';
import { endsOf, rangeOfParts } from '../../../../../shared/model/join-ranges';
import type { ByteRange } from '../../../../../shared/model/bytes';
import { TwoforkError } from '../../../../../shared/model/errors';
import { type Compression, EXPANDERS } from './codecs';

const CACHE_BYTES = 4 * 1024 * 1024;
const LEAST_FREED = 32 * 1024;

/** In columns, which pass between threads much faster than objects do. */
export interface ChunkTable {
  /** Tells its chunks from another table's in the cache. */
  id: number;
  codecs: Codec[];
  ends: number[];
  storedOffsets: number[];
  storedLengths: number[];
}

export function tableOf(chunks: readonly Chunk[]): ChunkTable {
  return {
    id: Math.random(),
    codecs: chunks.map(({ codec }) => codec),
    ends: endsOf(chunks),
    storedOffsets: chunks.map(({ storedOffset }) => storedOffset),
    storedLengths: chunks.map(({ storedLength }) => storedLength),
  };
}

export function spanOf({ ends }: ChunkTable, index: number): { offset: number; length: number } {
  const offset = ends[index - 1] ?? 0;
  return { offset, length: (ends[index] as number) - offset };
}

/** The least recently used come first. */
const cache = new Map<string, Uint8Array>();
let cachedBytes = 0;

let closedPort: InstanceType<typeof MessageChannel>['port1'] | undefined;

/**
 * Frees a buffer at once, by sending it to a port that is closed. Left to the garbage collector, chunks pile up by
 * the dozen in each thread, and set off full collections. Short runs of bytes may share their buffer with others.
 */
function free({ buffer, length }: Uint8Array): void {
  if (length < LEAST_FREED) return;
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
}

function remember(key: string, bytes: Uint8Array): void {
  for (const [oldest, evicted] of cache) {
    if (cachedBytes + bytes.length <= CACHE_BYTES) break;
    cache.delete(oldest);
    cachedBytes -= evicted.length;
    free(evicted);
  }
  cache.set(key, bytes);
  cachedBytes += bytes.length;
}

/** Undefined for a damaged chunk. The bytes last only until the next call. */
function expanded(store: ByteRange, table: ChunkTable, index: number): Uint8Array | undefined {
  const key = `${table.id} ${index}`;
  let bytes = cache.get(key);
  if (bytes) {
    cache.delete(key);
    cache.set(key, bytes);
    return bytes;
  }
  const { length } = spanOf(table, index);
  const stored = new Uint8Array(table.storedLengths[index] as number);
  store.readInto(stored, table.storedOffsets[index] as number);
  try {
    bytes = EXPANDERS[table.codecs[index] as Compression](stored, length);
  } catch (error) {
    // A library that cannot be loaded is no damage.
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') throw error;
    return undefined;
  }
  if (bytes.buffer !== stored.buffer) free(stored);
  if (bytes.length !== length) return undefined;
  remember(key, bytes);
  return bytes;
}

/**
 * A chunk that the table marks as lost reads as zeros: whoever marked it has marked the files in it as damaged.
 * Any other damaged chunk throws or, with `marksLost`, is marked.
 */
export function rangeOfChunks(store: ByteRange, table: ChunkTable, marksLost = false): ByteRange {
  return rangeOfParts(table.ends, (index, target, position) => {
    const codec = table.codecs[index];
    if (codec === 'raw') return store.readInto(target, (table.storedOffsets[index] as number) + position);
    if (codec === 'zeros' || codec === 'lost') return void target.fill(0);
    const bytes = expanded(store, table, index);
    if (bytes) return target.set(bytes.subarray(position, position + target.length));
    if (!marksLost)
      throw new TwoforkError('damaged', 'It is damaged: a compressed chunk of it cannot be expanded.');
    table.codecs[index] = 'lost';
    target.fill(0);
  });
}

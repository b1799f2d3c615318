import { createRequire } from 'node:module';
import { type ByteRange, chunksOf, NO_BYTES } from '../../../../shared/model/bytes';
import { unpaddedLength } from '../buffers';

interface SeekBzip {
  decode(input: object, output: { writeByte(byte: number): void }, isMultistream: boolean): void;
  Stream: new () => object;
}

const OUTPUT_LENGTH = 64 * 1024;
/** Loading it takes 4 ms of every thread's start, and recognising a file cannot wait for `import()`. */
let library: SeekBzip | undefined;

export function expandBzip2(packed: ByteRange, write: (bytes: Uint8Array) => void): void {
  library ??= createRequire(import.meta.url)('seek-bzip') as SeekBzip;
  const chunks = chunksOf(packed);
  let [chunk, at, left] = [NO_BYTES, 0, packed.length];
  const padding = packed.length - unpaddedLength(packed);
  const input = Object.assign(new library.Stream(), {
    eof: () => left <= padding,
    readByte(): number {
      if (left-- === 0) throw new Error('The bzip2 stream ends early.');
      if (at === chunk.length) [chunk, at] = [chunks.next().value as Uint8Array, 0];
      return chunk[at++] as number;
    },
  });
  const output = new Uint8Array(OUTPUT_LENGTH);
  let filled = 0;
  const writeByte = (byte: number): void => {
    output[filled++] = byte;
    if (filled < OUTPUT_LENGTH) return;
    filled = 0;
    write(output);
  };
  try {
    library.decode(input, { writeByte }, true);
  } finally {
    if (filled > 0) write(output.subarray(0, filled));
  }
}

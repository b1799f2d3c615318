// The library's declarations are built from its entry alone, which would not find this file.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference
/// <reference path="./seek-bzip.d.ts" />
import bzip2 from 'seek-bzip';
import { type ByteRange, chunksOf, NO_BYTES } from '../../../../shared/model/bytes';
import { unpaddedLength } from '../buffers';

const OUTPUT_LENGTH = 64 * 1024;

export function expandBzip2(packed: ByteRange, write: (bytes: Uint8Array) => void): void {
  const chunks = chunksOf(packed);
  let [chunk, at, left] = [NO_BYTES, 0, packed.length];
  const padding = packed.length - unpaddedLength(packed);
  const input = Object.assign(new bzip2.Stream(), {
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
    bzip2.decode(input, { writeByte }, true);
  } finally {
    if (filled > 0) write(output.subarray(0, filled));
  }
}

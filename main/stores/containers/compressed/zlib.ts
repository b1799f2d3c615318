import type { Gunzip, Inflate } from 'minizlib';
import type { ByteRange } from '../../../../shared/model/bytes';
import { bufferAt, unpaddedLength } from '../buffers';

export const OUTPUT_OPTIONS = { chunkSize: 256 * 1024 } as ConstructorParameters<typeof Gunzip>[0];

/** How many packed bytes are expanded at a time. They can grow a thousandfold. */
const STEP = { first: 256, longest: 32 * 1024 };
/** The checksum and length that end a gzip stream. Any of them may look like padding. */
const TRAILER = 8;
const NOT_A_STREAM = 'incorrect header check';

/** A step that meets a fault gives no output, so the steps are short at the start and around the checksum. */
export function expandWith(
  decoder: Gunzip | Inflate,
  packed: ByteRange,
  write: (bytes: Uint8Array) => void,
): void {
  const chunks: Uint8Array[] = [];
  let fault: Error | undefined;
  decoder.on('data', (chunk) => chunks.push(chunk)).on('error', (error) => (fault = error as Error));
  const end = unpaddedLength(packed);
  const last = Math.min(packed.length, end + 2 * TRAILER);
  let position = 0;
  try {
    while (position < last && !fault) {
      const step =
        Math.max(1, Math.min(STEP.first + position / 4, STEP.longest, end - TRAILER - position)) | 0;
      decoder.write(bufferAt(packed, position, step));
      position += step;
      for (const chunk of chunks.splice(0)) write(chunk);
    }
    if (!fault) decoder.end();
  } finally {
    decoder.close();
  }
  // zlib takes padding after a whole stream for the start of another.
  if (fault && !(position > end && fault.message.includes(NOT_A_STREAM))) throw fault;
}

// Reads a zip member where it lies: a small one at once, and a large one as it is asked for.
import zlib from 'node:zlib';
import { InflateRaw } from 'minizlib';
import {
  type ByteRange,
  joinBytes,
  lazyRange,
  NO_BYTES,
  rangeOf,
  sliceRange,
} from '../../../../shared/model/bytes';
import { type Damage, TwoforkError } from '../../../../shared/model/errors';
import { counted } from '../../../../shared/model/text';
import { bufferAt } from '../buffers';
import type { Packed } from '../pieces';
import { crc32 } from './crc32';

/** Up to this size a member is inflated in one call, which is several times quicker than a stream. */
export const SMALL_MEMBER = 1024 * 1024;
/** How many packed bytes are inflated at a time. They can expand a thousandfold. */
const STEP = 16 * 1024;
/** zlib drops the output of the step that meets a fault, so salvage takes short steps. */
const SALVAGE_STEP = 64;
/** A resource map points back and forth within this much. */
const KEPT_BYTES = 17 * 1024 * 1024;

export type Fault = 'cut-short' | 'garbled' | 'overrun';

/** What is wrong with a member of which `present` bytes came out. */
export function describeFault(
  fault: Fault | undefined,
  present: number,
  size: number,
  crcHolds: boolean,
): string | undefined {
  if (fault === 'overrun') return `holds more than its stated ${counted(size, 'byte')}`;
  if (fault === 'garbled') return `has compressed data that is garbled after ${counted(present, 'byte')}`;
  if (fault === 'cut-short' || present < size) return `is cut short after ${counted(present, 'byte')}`;
  return crcHolds ? undefined : 'fails its checksum';
}

/** Returns whether it met garbled data. */
function* inflated(packed: ByteRange, step: number): Generator<Uint8Array, boolean> {
  const inflater = new InflateRaw({});
  const chunks: Uint8Array[] = [];
  let isGarbled = false;
  inflater.on('data', (chunk) => chunks.push(chunk)).on('error', () => (isGarbled = true));
  for (let position = 0; position < packed.length && !isGarbled; position += step) {
    inflater.write(bufferAt(packed, position, step));
    yield* chunks.splice(0);
  }
  inflater.close();
  return isGarbled;
}

function salvage(packed: ByteRange, size: number): { bytes: Uint8Array; fault: Fault } {
  const chunks: Uint8Array[] = [];
  const stream = inflated(packed, SALVAGE_STEP);
  for (let length = 0; length <= size;) {
    const { done, value } = stream.next();
    if (done) return { bytes: joinBytes(chunks), fault: value ? 'garbled' : 'cut-short' };
    chunks.push(value);
    length += value.length;
  }
  return { bytes: joinBytes(chunks).subarray(0, size), fault: 'overrun' };
}

/** One for all small members, since a new one for each keeps the garbage collector busy. */
let inputBuffer: Uint8Array | undefined;

function expandSmall(packed: ByteRange, { length, deflated }: Packed): { bytes: Uint8Array; fault?: Fault } {
  if (!deflated || packed.length === 0)
    return { bytes: bufferAt(packed, 0, length), fault: packed.length > length ? 'overrun' : undefined };
  const input = (inputBuffer ??= new Uint8Array(SMALL_MEMBER)).subarray(0, packed.length);
  packed.readInto(input, 0);
  try {
    // One spare byte, or zlib would take a second buffer to find that nothing follows.
    const options = { maxOutputLength: Math.max(1, length), chunkSize: Math.max(64, length + 1) };
    const bytes = zlib.inflateRawSync(input, options);
    return bytes.length > length ? { bytes: NO_BYTES, fault: 'overrun' } : { bytes };
  } catch {
    return salvage(rangeOf(input), length);
  }
}

/** Reading forwards costs one pass. Going back starts again, and from then on the start is kept in memory. */
function inflatingRange(packed: ByteRange, length: number): ByteRange {
  let stream = inflated(packed, STEP);
  let [start, chunk] = [0, NO_BYTES];
  let kept = NO_BYTES;
  let keptLength = 0;
  const bytesAt = (position: number): Uint8Array => {
    if (position < keptLength) return kept.subarray(position, keptLength);
    if (position < start) {
      [stream, start, chunk] = [inflated(packed, STEP), 0, NO_BYTES];
      if (kept.length === 0) kept = Buffer.allocUnsafeSlow(Math.min(length, KEPT_BYTES));
    }
    while (position >= start + chunk.length) {
      const { done, value } = stream.next();
      if (done) throw new TwoforkError('source-changed', 'Its container changed while it was being read.');
      [start, chunk] = [start + chunk.length, value];
      if (start < kept.length) {
        kept.set(chunk.subarray(0, kept.length - start), start);
        keptLength = Math.max(keptLength, Math.min(kept.length, start + chunk.length));
      }
    }
    return chunk.subarray(position - start);
  };
  return lazyRange(length, (target, position) => {
    for (let done = 0; done < target.length;) {
      const bytes = bytesAt(position + done).subarray(0, target.length - done);
      target.set(bytes, done);
      done += bytes.length;
    }
  });
}

/** What is wrong with a small member is added to `damage`, and the range is then what was readable. */
export function rangeOfPacked(container: ByteRange, piece: Packed, damage: Damage[]): ByteRange {
  const { offset, length, packedLength, crc } = piece;
  const packed = sliceRange(container, offset, packedLength);
  if (crc === undefined) return inflatingRange(packed, length);
  const { bytes, fault } = expandSmall(packed, piece);
  const cause = describeFault(fault, bytes.length, length, crc32(bytes) === crc);
  if (cause) damage.push({ message: `the zip member ${cause}`, offset });
  return rangeOf(bytes);
}

// The table of codecs. Libraries do the general ones, and only Apple's own are written here.
import zlib from 'node:zlib';
import { expandAdc } from '../../../../../shared/formats/adc/adc';
import type { Codec } from '../../../../../shared/formats/disk/chunks';
import { expandLzfse } from '../../../../../shared/formats/lzfse/lzfse';
import { expandLzvn } from '../../../../../shared/formats/lzfse/lzvn';
import { type ByteRange, rangeOf } from '../../../../../shared/model/bytes';
import { STREAM_CODECS } from '../../compressed/codecs';

/** Gives at most `length` bytes, and throws at damage. */
type Expand = (stored: Uint8Array, length: number) => Uint8Array;

const filling =
  (expand: (input: Uint8Array, output: Uint8Array) => number): Expand =>
  (stored, length) => {
    const output = new Uint8Array(length);
    return output.subarray(0, expand(stored, output));
  };

const streaming = (expand: (packed: ByteRange, write: (bytes: Uint8Array) => void) => void): Expand =>
  filling((input, output) => {
    let made = 0;
    expand(rangeOf(input), (bytes) => {
      output.set(bytes, made);
      made += bytes.length;
    });
    return made;
  });

/** One buffer with room to spare, or zlib would join several. */
const inflate: Expand = (stored, length) =>
  zlib.inflateSync(stored, { maxOutputLength: length, chunkSize: length + zlib.constants.Z_MIN_CHUNK });

/** A compressed file's block that would not shrink is stored after a byte with which the codec never starts. */
const orStored =
  (isMarker: (byte: number) => boolean, expand: Expand): Expand =>
  (stored, length) =>
    isMarker(stored[0] as number) ? stored.subarray(1) : expand(stored, length);

export type Compression = Exclude<Codec, 'zeros' | 'raw' | 'lost'>;

export const EXPANDERS: Record<Compression, Expand> = {
  zlib: inflate,
  bzip2: streaming(STREAM_CODECS.bzip2),
  xz: streaming(STREAM_CODECS.xz),
  adc: filling(expandAdc),
  lzfse: filling(expandLzfse),
  'decmpfs zlib': orStored((byte) => (byte & 0x0f) === 0x0f, inflate),
  'decmpfs lzvn': orStored((byte) => byte === 0x06, filling(expandLzvn)),
  'decmpfs lzfse': orStored((byte) => byte === 0xff, filling(expandLzfse)),
  'decmpfs raw': (stored) => stored.subarray(1),
};

/** A change in such a chunk shows when it is read. Apple's xz chunks have no check of their own. */
export const SELF_CHECKING: readonly Codec[] = ['zlib', 'bzip2'];

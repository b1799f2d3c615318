// AIFF and AIFF-C files, which the window's browser engine cannot play by itself.
import { type ByteRange, readHead, sliceRange, uint32At } from '../../model/bytes';
import { fourCharacterCode } from '../../model/finder-info';
import { Cursor, damaged } from '../cursor';
import { sampleFormat, soundOf } from './decode';
import { isPacked, type Sound } from './sound';

const MAX_CHUNKS = 1000;
const EXPONENT_BIAS = 16383;

function chunkOf(file: ByteRange, id: string): ByteRange {
  for (let at = 12, count = 0; at + 8 <= file.length && count < MAX_CHUNKS; count++) {
    const header = readHead(sliceRange(file, at), 8);
    const length = Math.min(uint32At(header, 4), file.length - at - 8);
    if (fourCharacterCode(header, 0) === id) return sliceRange(file, at + 8, length);
    at += 8 + length + (length & 1);
  }
  throw damaged(`It has no ${id} chunk.`);
}

export function decodeAiff(file: ByteRange): Sound {
  const common = new Cursor(readHead(chunkOf(file, 'COMM'), 22));
  const [channels, , bits] = [common.uint16(), common.uint32(), common.uint16()];
  // The rate is an 80-bit float.
  const [exponent, mantissa] = [common.uint16(), common.uint32(), common.uint32()];
  const rate = mantissa * 2 ** (exponent - EXPONENT_BIAS - 31);
  const code = common.left === 4 ? fourCharacterCode(common.take(4), 0) : 'NONE';
  // Unlike a resource's, these samples are signed even when they have eight bits.
  const format = code === 'NONE' ? 'twos' : sampleFormat(code, bits);
  const samples = chunkOf(file, 'SSND');
  const start = Math.min(8 + new Cursor(readHead(samples, 4)).uint32(), samples.length);
  const bytesPerSample = isPacked(format) ? 1 : Math.ceil(bits / 8);
  return soundOf({ format, bytesPerSample, channels, rate }, sliceRange(samples, start));
}

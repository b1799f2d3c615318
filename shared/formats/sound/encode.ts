// WAV for all that can be decoded. MACE stays as it is, in an AIFF-C file, which ffmpeg and VLC play.
import {
  asciiBytes,
  type ByteRange,
  joinBytes,
  lazyRange,
  rangeOf,
  readBytes,
  totalLength,
  viewOf,
} from '../../model/bytes';
import { joinRanges } from '../../model/join-ranges';
import { MAX_UINT32 } from '../../model/limits';
import { CONTENT_LIMITS, requireWithin } from '../content-limits';
import { decodeIma4, SAMPLES_IN_PACKET } from './ima4';
import { frameLength, type Sound } from './sound';

const WAVE_TAGS: Record<string, number> = { alaw: 6, ulaw: 7 };
const PCM = 1;
const ROOM_FOR_HEADERS = 128;

/** Each field is its length in bytes and its value. */
function fields(littleEndian: boolean, ...list: [length: 2 | 4, value: number][]): Uint8Array {
  return joinBytes(
    list.map(([length, value]) => {
      const bytes = new Uint8Array(length);
      viewOf(bytes)[length === 2 ? 'setUint16' : 'setUint32'](0, value, littleEndian);
      return bytes;
    }),
  );
}

function chunk(littleEndian: boolean, id: string, ...content: (Uint8Array | ByteRange)[]): ByteRange {
  const length = totalLength(content);
  const parts = [asciiBytes(id), fields(littleEndian, [4, length]), ...content, new Uint8Array(length & 1)];
  return joinRanges(parts.map((part) => (part instanceof Uint8Array ? rangeOf(part) : part)));
}

/** WAV's samples are little-endian, and signed unless they have eight bits. Converted as they are read. */
function wavSamples({ format, bytesPerSample: width, data }: Sound): ByteRange {
  const flipsSign = (format === 'raw ') !== (width === 1);
  return lazyRange(data.length, (target, position) => {
    const skipped = position % width;
    const stored = readBytes(data, position - skipped, Math.ceil((skipped + target.length) / width) * width);
    for (let at = 0; at < target.length; at++) {
      const place = (skipped + at) % width;
      const byte = stored[skipped + at + (format === 'sowt' ? 0 : width - 1 - 2 * place)] as number;
      target[at] = flipsSign && place === width - 1 ? byte ^ 0x80 : byte;
    }
  });
}

function decodedSamples(sound: Sound): { width: number; samples: ByteRange } {
  const { format, data, channels, bytesPerSample } = sound;
  if (format in WAVE_TAGS) return { width: 1, samples: data };
  if (format !== 'ima4') return { width: bytesPerSample, samples: wavSamples(sound) };
  requireWithin(
    (data.length / frameLength(sound)) * channels * SAMPLES_IN_PACKET,
    CONTENT_LIMITS.samples,
    'sample',
  );
  return { width: 2, samples: rangeOf(decodeIma4(readBytes(data), channels)) };
}

function encodeWav(sound: Sound): ByteRange {
  const { channels, format } = sound;
  const { width, samples } = decodedSamples(sound);
  requireWithin(samples.length, MAX_UINT32 - ROOM_FOR_HEADERS, 'byte');
  const rate = Math.floor(sound.rate);
  const frame = width * channels;
  const layout = fields(
    true,
    [2, WAVE_TAGS[format] ?? PCM],
    [2, channels],
    [4, rate],
    [4, rate * frame],
    [2, frame],
    [2, width * 8],
  );
  return chunk(true, 'RIFF', asciiBytes('WAVE'), chunk(true, 'fmt ', layout), chunk(true, 'data', samples));
}

const AIFC_VERSION = 0xa2805140;

function encodeAifc(sound: Sound): ByteRange {
  const { channels, format, rate, data } = sound;
  // The rate is an 80-bit float, whose first 32 bits of mantissa hold all that a sound header has.
  const exponent = Math.floor(Math.log2(rate));
  const common = fields(
    false,
    [2, channels],
    [4, data.length / frameLength(sound)],
    [2, 8],
    [2, 16383 + exponent],
    [4, rate * 2 ** (31 - exponent)],
    [4, 0],
  );
  return chunk(
    false,
    'FORM',
    asciiBytes('AIFC'),
    chunk(false, 'FVER', fields(false, [4, AIFC_VERSION])),
    chunk(false, 'COMM', common, asciiBytes(`${format}\x0bMACE ${format.at(-1)}-to-1`)),
    chunk(false, 'SSND', new Uint8Array(8), data),
  );
}

export const isMace = ({ format }: Sound): boolean => format === 'MAC3' || format === 'MAC6';

export function encodeSound(sound: Sound): ByteRange {
  return isMace(sound) ? encodeAifc(sound) : encodeWav(sound);
}

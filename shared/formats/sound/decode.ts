// `snd ` resources (Inside Macintosh: Sound, chapter 2) and Sound Designer II files.
import { type ByteRange, readBytes, readHead, sliceRange, uint16At, uint32At } from '../../model/bytes';
import { decodeMacRoman, printable } from '../../model/text';
import { Cursor, damaged, unsupported } from '../cursor';
import { frameLength, isPacked, SAMPLE_FORMATS, type SampleFormat, type Sound } from './sound';

const MAX_CHANNELS = 64;
const MAX_RATE = 1_000_000;
const HEADER_LENGTH = 64;
/** Room for a long tune of commands before the samples. */
const MAX_COMMAND_BYTES = 64 * 1024;
const PLAY_COMMANDS = [0x50, 0x51];
const Encoding = { standard: 0, extended: 0xff, compressed: 0xfe };

export function soundOf(layout: Omit<Sound, 'data' | 'isCutShort'>, data: ByteRange, frames?: number): Sound {
  const { bytesPerSample, channels, rate } = layout;
  if (!(channels >= 1 && channels <= MAX_CHANNELS && Number.isInteger(channels)))
    throw damaged(`It claims ${channels} channels.`);
  if (![1, 2, 3, 4].includes(bytesPerSample)) throw damaged(`It claims ${bytesPerSample * 8} bits a sample.`);
  if (!(rate >= 1 && rate <= MAX_RATE)) throw damaged(`It claims ${rate} samples a second.`);
  const present = Math.floor(data.length / frameLength(layout));
  const count = Math.min(present, frames ?? present);
  if (count === 0) throw damaged('It holds no samples.');
  return {
    ...layout,
    data: sliceRange(data, 0, count * frameLength(layout)),
    isCutShort: count < (frames ?? 0),
  };
}

/** A stored header has no pointer to its samples, has a rate, and is of a known kind. */
function startsHeader(resource: ByteRange, offset: number): boolean {
  const head = readHead(sliceRange(resource, offset), 22);
  return (
    uint32At(head, 0) === 0 &&
    uint16At(head, 8) > 0 &&
    Object.values(Encoding).includes(head[20] ?? -1) &&
    uint32At(head, 4) > 0
  );
}

/** Where each of its sampled sounds starts. */
function headerOffsets(resource: ByteRange): number[] {
  const cursor = new Cursor(readHead(resource, MAX_COMMAND_BYTES));
  const format = cursor.uint16();
  if (format !== 1 && format !== 2) throw damaged('It does not start as a sound does.');
  cursor.skip(format === 1 ? cursor.uint16() * 6 : 2);
  const commands = Array.from({ length: cursor.uint16() }, () => ({
    command: (cursor.uint32() >> 16) & 0x7fff,
    offset: cursor.uint32(),
  }));
  const plays = commands.filter(({ command }) => PLAY_COMMANDS.includes(command));
  const offsets = [...new Set(plays.map(({ offset }) => offset))];
  // A lone sound's offset is often wrong, above all in HyperCard's format. The sound follows the commands.
  const next = cursor.position;
  return offsets.length === 1 && (format === 2 || startsHeader(resource, next)) ? [next] : offsets;
}

/** Before Sound Manager 3 there were only the ids, and the field for the name held anything. */
function compressionOf(id: number, name: string): string {
  if (id === 3 || id === 4) return id === 3 ? 'MAC3' : 'MAC6';
  return id === 0 && !SAMPLE_FORMATS.some((known) => known === name) ? 'NONE' : name;
}

export function sampleFormat(code: string, bits: number): SampleFormat {
  if (code === 'NONE') return bits === 8 ? 'raw ' : 'twos';
  const format = SAMPLE_FORMATS.find((known) => known === code);
  if (!format) throw unsupported(`It is compressed as '${printable(code)}'.`);
  return format;
}

function readSound(resource: ByteRange, offset: number): Sound {
  if (offset > resource.length) throw damaged('It is cut short.');
  const cursor = new Cursor(readBytes(resource, offset, Math.min(HEADER_LENGTH, resource.length - offset)));
  cursor.skip(4);
  const [count, rate] = [cursor.uint32(), cursor.uint32() / 0x10000];
  cursor.skip(8);
  const encoding = cursor.uint16() >> 8;
  const samples = (): ByteRange => sliceRange(resource, offset + cursor.position);
  if (encoding === Encoding.standard)
    return soundOf({ format: 'raw ', bytesPerSample: 1, channels: 1, rate }, samples(), count);
  if (encoding < Encoding.compressed) throw damaged(`Its header is of an unknown kind, ${encoding}.`);

  const frames = cursor.uint32();
  const rest = new Cursor(cursor.take(HEADER_LENGTH - cursor.position), 14);
  const field = (at: number): number => new Cursor(rest.bytes, at).uint16();
  const isCompressed = encoding === Encoding.compressed;
  const bits = field(isCompressed ? 36 : 22) || 8;
  const named = decodeMacRoman(rest.take(4));
  const code = isCompressed ? compressionOf(field(30), named) : 'NONE';
  const format = sampleFormat(code, bits);
  // Compressors put all sorts of values in the field for the size.
  const layout = { format, bytesPerSample: isPacked(format) ? 1 : bits / 8, channels: count & 0xffff, rate };
  return soundOf(layout, samples(), frames);
}

/** Nearly always one. */
export function decodeSoundResource(resource: ByteRange): Sound[] {
  const offsets = headerOffsets(resource);
  if (offsets.length === 0) throw unsupported('It holds notes for a synthesizer, and no recording.');
  const sounds = offsets.map((offset) => readSound(resource, offset));
  if (sounds.reduce((sum, { data }) => sum + data.length, 0) > resource.length)
    throw damaged('Its recordings overlap.');
  return sounds;
}

/** The `STR ` resources that give the bytes in a sample, the rate and the channels. */
export const SOUND_DESIGNER_IDS = [1000, 1001, 1002];

export function decodeSoundDesigner(data: ByteRange, settings: string[]): Sound {
  const [bytesPerSample = 0, rate = 0, channels = 0] = settings.map((text) => parseFloat(text) || 0);
  return soundOf({ format: 'twos', bytesPerSample, channels, rate }, data);
}

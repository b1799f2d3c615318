// The three decompressors that System 7 has built in. NOTES.md lists their codes.
import { uint16At } from '../../model/bytes';
import { type Cursor, damaged } from '../cursor';
import { WORDS_0, WORDS_1, WORDS_2 } from './words';

const END = 0xff;
const EXTENDED = 0xfe;

class Output {
  private readonly buffer: Uint8Array;
  /** Literals that later codes may repeat. */
  private readonly remembered: Uint8Array[] = [];
  length = 0;

  constructor(readonly expected: number) {
    // Most codes write whole words, so an odd length is passed by one.
    this.buffer = new Uint8Array(expected + (expected & 1));
  }

  byte(value: number): void {
    if (this.length === this.buffer.length) throw damaged('It expands to more than its stated length.');
    this.buffer[this.length++] = value;
  }

  word(value: number | undefined): void {
    if (value === undefined) throw damaged('Its compressed data has an unknown code.');
    this.byte(value >> 8);
    this.byte(value);
  }

  literal(bytes: Uint8Array, remember = false): void {
    for (const byte of bytes) this.byte(byte);
    if (remember) this.remembered.push(bytes);
  }

  recall(index: number): void {
    const bytes = this.remembered[index];
    if (!bytes) throw damaged('Its compressed data repeats bytes that it never gave.');
    this.literal(bytes);
  }

  finish(): Uint8Array {
    if (this.length < this.expected) throw damaged('It expands to less than its stated length.');
    return this.buffer.subarray(0, this.expected);
  }
}

/** One, two or five bytes. */
function readNumber(input: Cursor): number {
  const first = input.uint8();
  if (first === 0xff) return input.int32();
  return first < 0x80 ? first : (first - 0xc0) * 256 + input.uint8();
}

function writeJumpTable(input: Cursor, output: Output): void {
  const segment = readNumber(input);
  const loadSegment = (): void => [0x3f3c, segment, 0xa9f0].forEach((word) => output.word(word));
  loadSegment();
  const count = readNumber(input);
  for (let index = 0, offset = 0; index < count; index++) {
    offset += readNumber(input) - (index > 0 ? 6 : 0);
    output.word(offset);
    loadSegment();
  }
}

function writeExtended(input: Cursor, output: Output): void {
  const kind = input.uint8();
  if (kind === 0) return writeJumpTable(input, output);
  let value = readNumber(input);
  const count = readNumber(input);
  for (let index = 0; index <= count; index++) {
    if (index > 0 && kind === 4) value += input.int8();
    if (index > 0 && kind === 6) value = (value + readNumber(input)) | 0;
    if (kind === 6) output.word(value >> 16);
    if (kind === 2) output.byte(value);
    else output.word([3, 4, 6].includes(kind) ? value : undefined);
  }
}

function decompress0(input: Cursor, output: Output): void {
  for (let code = input.uint8(); code !== END; code = input.uint8()) {
    if (code < 0x20) output.literal(input.take(2 * (code & 0xf || input.uint8())), code >= 0x10);
    else if (code < 0x22) output.recall(0x28 + (code - 0x20) * 256 + input.uint8());
    else if (code === 0x22) output.recall(0x28 + input.uint16());
    else if (code < 0x4b) output.recall(code - 0x23);
    else if (code === EXTENDED) writeExtended(input, output);
    else output.word(WORDS_0[code - 0x4b]);
  }
}

function decompress1(input: Cursor, output: Output): void {
  for (let code = input.uint8(); code !== END; code = input.uint8()) {
    if (code < 0x20) output.literal(input.take((code & 0xf) + 1), code >= 0x10);
    else if (code < 0xd0) output.recall(code - 0x20);
    else if (code < 0xd2) output.literal(input.pascal(), code === 0xd1);
    else if (code === 0xd2) output.recall(0xb0 + input.uint8());
    else if (code === EXTENDED) writeExtended(input, output);
    else output.word(WORDS_1[code - 0xd5]);
  }
}

const OWN_TABLE = 1;
const TAGGED = 2;

function decompress2(input: Cursor, output: Output, header: Uint8Array): void {
  const flags = header[17] ?? 0;
  const words =
    flags & OWN_TABLE ? Array.from({ length: (header[16] ?? 0) + 1 }, () => input.uint16()) : WORDS_2;
  for (let index = 0, tags = 0xff; index < output.expected >> 1; index++) {
    if (flags & TAGGED && index % 8 === 0) tags = input.uint8();
    output.word(tags & (0x80 >> (index % 8)) ? words[input.uint8()] : input.uint16());
  }
  if (output.expected & 1) output.byte(input.take(input.left || 1).at(-1) as number);
}

const DECOMPRESSORS = [decompress0, decompress1, decompress2];

/** The id of the `dcmp` resource that a header names. */
export function decompressorOf(header: Uint8Array): number {
  return uint16At(header, header[6] === 9 ? 12 : 14);
}

export function canDecompress(header: Uint8Array): boolean {
  return decompressorOf(header) < DECOMPRESSORS.length;
}

export function decompress(header: Uint8Array, input: Cursor, length: number): Uint8Array {
  const output = new Output(length);
  DECOMPRESSORS[decompressorOf(header)]?.(input, output, header);
  return output.finish();
}

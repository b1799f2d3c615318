// Pictures, sounds, styles and compressed resources, built from their specifications without the decoders.
import { latin, pascal } from './resource-bytes';

type Part = number | Uint8Array | Part[];

/** Each number is a big-endian word. */
export function words(...parts: Part[]): Buffer {
  return Buffer.concat(
    parts.map((part) =>
      typeof part === 'number' ? Buffer.from([part >> 8, part]) : Array.isArray(part) ? words(...part) : part,
    ),
  );
}
export const long = (value: number) => words(value >>> 16, value & 0xffff);
export const rgb = (colour: number) => [16, 8, 0].map((shift) => ((colour >> shift) & 0xff) * 0x101);
const even = (bytes: Buffer) => (bytes.length & 1 ? Buffer.concat([bytes, Buffer.alloc(1)]) : bytes);

/** A version 2 picture. Each opcode is a list of its number and its operands. */
export function pict(width: number, height: number, ...opcodes: Part[][]) {
  const frame = [0, 0, height, width];
  const header = [0x0c00, -2, 0, 72, 0, 72, 0, frame, 0, 0];
  return words(
    0,
    frame,
    0x11,
    0x2ff,
    header,
    [1, 10, frame],
    opcodes.map((opcode) => even(words(opcode))),
    0xff,
  );
}
export const pictFile = (picture: Uint8Array) => Buffer.concat([Buffer.alloc(512), picture]);

export function pixMap(
  width: number,
  height: number,
  depth: number,
  { packType = 0, planes = 1, table = 0 } = {},
) {
  const rowBytes = Math.ceil((width * depth) / 16) * 2;
  const kind = [
    depth > 8 ? 16 : 0,
    depth,
    depth > 8 ? Math.max(planes, 3) : 1,
    depth === 16 ? 5 : Math.min(depth, 8),
  ];
  return words(
    0x8000 | rowBytes,
    0,
    0,
    height,
    width,
    0,
    packType,
    0,
    0,
    72,
    0,
    72,
    0,
    kind,
    0,
    0,
    long(table),
    0,
    0,
  );
}
export const colourTable = (colours: number[]) =>
  words(
    0,
    0,
    0,
    colours.length - 1,
    colours.map((colour, index) => [index, rgb(colour)]),
  );

/** Runs of equal units are repeated, and other units are literals of one. */
function packed(row: Buffer, unit: number, rowBytes: number) {
  const parts: Buffer[] = [];
  for (let at = 0, count; at < row.length; at += count * unit) {
    const value = row.subarray(at, at + unit);
    for (count = 1; count < 128 && value.equals(row.subarray(at + count * unit, at + (count + 1) * unit));)
      count++;
    parts.push(Buffer.from([count > 1 ? 257 - count : 0]), value);
  }
  const { length } = Buffer.concat(parts);
  return Buffer.concat([rowBytes > 250 ? words(length) : Buffer.from([length]), ...parts]);
}

export interface Bits {
  width: number;
  height: number;
  depth: number;
  /** An index into `colours`; at 16 and 32 bits, the pixel itself. */
  pixel(x: number, y: number): number;
  colours?: number[];
  packType?: number;
  planes?: number;
  to?: number[];
  mode?: number;
  mask?: Buffer;
}

function rowOf({ width, depth, pixel, packType, planes = 3 }: Bits, y: number, rowBytes: number) {
  const pixels = Array.from({ length: width }, (_, x) => pixel(x, y));
  if (depth === 16) return words(pixels);
  if (depth === 32) {
    const shifts = [24, 16, 8, 0].slice(packType === 1 ? 0 : 4 - planes);
    return Buffer.from(
      packType === 4
        ? shifts.flatMap((shift) => pixels.map((value) => value >> shift))
        : pixels.flatMap((value) => shifts.map((shift) => value >> shift)),
    );
  }
  const row = Buffer.alloc(rowBytes);
  pixels.forEach((value, x) => (row[(x * depth) >> 3]! |= value << (8 - depth - ((x * depth) & 7))));
  return row;
}

/** A bitmap's opcode. One bit a pixel with no `colours` is an old BitMap. */
export function bits(spec: Bits): Part[] {
  const { width, height, depth, colours, packType = 0, mode = 0, mask } = spec;
  const bounds = [0, 0, height, width];
  const rowBytes = Math.ceil((width * depth) / 16) * 2;
  const isPacked = rowBytes >= 8 && packType !== 1 && packType !== 2;
  const rows = Array.from({ length: height }, (_, y) => rowOf(spec, y, rowBytes)).map((row) =>
    isPacked ? packed(row, depth === 16 ? 2 : 1, rowBytes) : row,
  );
  const map = pixMap(width, height, depth, spec);
  const head = depth > 8 ? [0, 0xff, map] : colours ? [map, colourTable(colours)] : [rowBytes, bounds];
  return [
    (depth > 8 ? 0x9a : 0x98) + (mask ? 1 : 0),
    head,
    bounds,
    spec.to ?? bounds,
    mode,
    mask ?? [],
    rows,
  ];
}

/** Each row is its `y` and then its columns. */
export function region(bounds: number[], ...rows: number[][]) {
  const body = words(
    bounds,
    rows.map((row) => [row, 0x7fff]),
    0x7fff,
  );
  return words(body.length + 2, body);
}

export const textAt = (x: number, y: number, text: string): Part[] => [0x28, y, x, pascal(text)];

export function quickTime(codec: string, width: number, height: number, data: Uint8Array, top = 0): Part[] {
  const matrix = [1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, top, 0, 0x4000, 0];
  const description = [
    0,
    86,
    latin(codec),
    Buffer.alloc(24),
    width,
    height,
    72,
    0,
    72,
    0,
    long(data.length),
    1,
  ];
  const body = even(
    words(
      0,
      matrix,
      Buffer.alloc(14),
      0,
      0,
      height,
      width,
      0,
      0,
      0,
      0,
      description,
      Buffer.alloc(32),
      24,
      -1,
      data,
    ),
  );
  const message = even(words(textAt(0, 9, 'QuickTime is needed')));
  return [0x8200, long(body.length), body, 0x07, 0xae, message.length, message];
}

/** 8×2 in two colours, with a mask that hides the second row. */
export function colourIcon() {
  const plainMap = [0, 0, 2, 0, 0, 2, 8];
  return words(
    0,
    0,
    pixMap(8, 2, 2),
    plainMap,
    plainMap,
    0,
    0,
    [0xff00, 0],
    [0, 0],
    colourTable([0xff0000, 0x0000ff]),
    0x5500,
    0,
  );
}

/** A `ppat` of 8×8 or a `crsr` of 16×16: red, with a blue first row. The cursor's mask hides its right half. */
export function colourPattern(isCursor = false) {
  const side = isCursor ? 16 : 8;
  const plain = isCursor
    ? words(Buffer.alloc(32), Array(16).fill(0xff00), Buffer.alloc(12))
    : Buffer.alloc(8);
  const map = 20 + plain.length;
  const pixels = Buffer.alloc(side * side).fill(1, 0, side);
  const head = [isCursor ? 0x8001 : 1, long(map), long(map + 50), Buffer.alloc(10), plain];
  return words(
    head,
    0,
    0,
    pixMap(side, side, 8, { table: map + 50 + pixels.length }),
    pixels,
    colourTable([0xff0000, 0x0000ff]),
  );
}

export interface SoundSpec {
  samples: Uint8Array;
  /** Samples or packets in each channel. */
  frames?: number;
  channels?: number;
  sampleBits?: number;
  compression?: string;
  format?: 1 | 2;
}

export const MAC_RATE = 0x56ee8ba3;

export function sound({
  samples,
  frames = samples.length,
  channels = 1,
  sampleBits = 8,
  compression,
  format = 1,
}: SoundSpec) {
  const commands = format === 1 ? [1, 1, 5, 0, 0x80, 1, 0x8051, 0, 0, 20] : [2, 0, 1, 0x8050, 0, 0, 20];
  const start = (count: number, kind: number) => [
    0,
    0,
    long(count),
    long(MAC_RATE),
    0,
    0,
    0,
    0,
    (kind << 8) | 60,
  ];
  const extended = (kind: number) => [start(channels, kind), long(frames), Buffer.alloc(14)];
  const id = { MAC3: 3, MAC6: 4 }[compression ?? ''];
  const header = compression
    ? [extended(0xfe), id ? long(0) : latin(compression), Buffer.alloc(12), id ?? -1, 0, 0, sampleBits]
    : channels > 1 || sampleBits > 8
      ? [extended(0xff), Buffer.alloc(8), sampleBits, Buffer.alloc(14)]
      : start(frames, 0);
  return words(commands, header, samples);
}

export const styles = (
  ...runs: { start: number; font?: number; face?: number; size?: number; colour?: number }[]
) =>
  words(
    runs.length,
    runs.map(({ start, font = 3, face = 0, size = 12, colour = 0 }) => [
      long(start),
      16,
      12,
      font,
      face << 8,
      size,
      rgb(colour),
    ]),
  );

export function compressed(dcmp: number, length: number, codes: number[] | Uint8Array, parameters = 0) {
  const kind = dcmp === 2 ? [0x0901, long(length), dcmp, 0, parameters] : [0x0801, long(length), 0, dcmp, 0];
  return words(0xa89f, 0x6572, 18, kind, Buffer.from(codes));
}

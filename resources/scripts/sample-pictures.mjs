// The pictures in the sample files, drawn by formula: each is a colour for every point of a 32×32 grid.
import { deflateSync } from 'node:zlib';
import crc32 from 'crc-32';

const SIDE = 32;

/** @typedef {(x: number, y: number) => number | undefined} Picture 0xRGB, each digit 0 to 5; undefined is clear. */

/** @type {Picture} */
export function sunset(x, y) {
  if (y < 3 || y > 28) return undefined;
  if (x === 0 || x === 31 || y === 3 || y === 28) return 0x000;
  if (y > 19) return y % 2 === 0 && Math.abs(x - 15.5) < 15 - y / 2 ? 0x541 : 0x013;
  if (Math.hypot(x - 15.5, y - 19) < 7.5) return 0x552;
  return [0x213, 0x413, 0x522, 0x531][Math.floor((y - 4) / 4)];
}

/** @type {Picture} */
export function tuningFork(x, y) {
  const across = Math.abs(x - 15.5);
  const fromCentre = Math.hypot(across, y - 15.5);
  if (fromCentre > 16) return undefined;
  if (fromCentre > 15) return 0x000;
  const fromBend = y < 15 ? across : Math.hypot(across, y - 15);
  const isTine = y > 4 && fromBend > 2.2 && fromBend < 4.6;
  if (isTine || (y > 18 && y < 28 && across < 1)) return 0x555;
  const fromTips = Math.round(Math.hypot(across, y - 11));
  return Math.abs(y - 11) < 5 && (fromTips === 8 || fromTips === 11) ? 0x541 : 0x022;
}

/** @param {Picture} picture */
function pixelsOf(picture) {
  return Array.from({ length: SIDE * SIDE }, (_, index) => picture(index % SIDE, Math.floor(index / SIDE)));
}

/** @param {number} colour */
function levelsOf(colour) {
  return /** @type {const} */ ([colour >> 8, (colour >> 4) & 15, colour & 15]);
}

/** @param {boolean[]} bits */
function packBits(bits) {
  const bytes = Buffer.alloc(bits.length / 8);
  bits.forEach(
    (bit, index) => bit && bytes.writeUInt8(bytes.readUInt8(index >> 3) | (0x80 >> (index % 8)), index >> 3),
  );
  return bytes;
}

/**
 * The black-and-white icon with its mask, and the one in the system's 256 colours.
 * @param {Picture} picture
 * @param {number} id
 */
export function iconResources(picture, id) {
  const pixels = pixelsOf(picture);
  const isDark = pixels.map((colour) => colour !== undefined && levelsOf(colour)[0] < 3);
  const mask = pixels.map((colour) => colour !== undefined);
  const indices = pixels.map((colour = 0x555) => {
    const [red, green, blue] = levelsOf(colour);
    return colour === 0 ? 255 : 215 - (red * 36 + green * 6 + blue);
  });
  return [
    { type: 'ICN#', id, data: packBits([...isDark, ...mask]) },
    { type: 'icl8', id, data: Buffer.from(indices) },
  ];
}

/**
 * @param {string} type
 * @param {Uint8Array} content
 */
function pngChunk(type, content) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), content, Buffer.alloc(4)]);
  chunk.writeUInt32BE(content.length);
  chunk.writeInt32BE(crc32.buf(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** @param {Picture} picture */
export function png(picture) {
  const rows = pixelsOf(picture).flatMap((colour, index) => [
    ...(index % SIDE === 0 ? [0] : []),
    ...levelsOf(colour ?? 0).map((level) => level * 0x33),
    colour === undefined ? 0 : 255,
  ]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', Buffer.from([0, 0, 0, SIDE, 0, 0, 0, SIDE, 8, 6, 0, 0, 0])),
    // Not compressed, so that every version of zlib gives the same bytes.
    pngChunk('IDAT', deflateSync(Buffer.from(rows), { level: 0 })),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

// Opcode 8200: an image that one of QuickTime's codecs compressed.
import { asciiText } from '../../model/bytes';
import { decodeMacRoman, printable } from '../../model/text';
import { Cursor, damaged, unsupported } from '../cursor';
import { readRect, readRegion, type Rect } from '../quickdraw/geometry';
import { bitMap, rasterOfRows } from '../quickdraw/pixel-map';
import { requireSize } from '../quickdraw/raster';
import type { Image, ImageMark } from './picture';

/** The codecs whose data is a whole file, and how such a file starts. */
const FILE_CODECS = new Map([
  ['jpeg', { extension: '.jpg', start: /^\xff\xd8/ }],
  ['png ', { extension: '.png', start: /^.PNG/ }],
  ['gif ', { extension: '.gif', start: /^GIF8/ }],
  ['tiff', { extension: '.tif', start: /^(MM|II)/ }],
]);
const ONE = 0x10000;

function rawImage(bounds: Rect, depth: number, data: Uint8Array): Image {
  const { right: width, bottom: height } = bounds;
  const rowBytes = Math.floor(data.length / height);
  if (rowBytes < (width * depth) / 8) throw damaged('It is cut short.');
  const map = { ...bitMap(width, height), depth: depth === 16 ? 16 : 32 };
  const channels = depth === 24 ? { first: 0, gap: 1, step: 3 } : undefined;
  return { bounds, raster: () => rasterOfRows(map, (y) => data.subarray(y * rowBytes), channels) };
}

function readImage(cursor: Cursor): Image {
  const description = new Cursor(cursor.take(cursor.uint32() - 4));
  const codec = decodeMacRoman(description.take(4));
  description.skip(24);
  const bounds = { top: 0, left: 0, right: description.uint16(), bottom: description.uint16() };
  requireSize(bounds.right, bounds.bottom);
  description.skip(8);
  const data = cursor.take(description.uint32() || cursor.left);
  description.skip(34);
  const depth = description.uint16();
  if (codec === 'raw ' && [16, 24, 32].includes(depth)) return rawImage(bounds, depth, data);
  const file = FILE_CODECS.get(codec);
  if (!file) throw unsupported(`It is compressed by QuickTime's '${printable(codec)}' codec.`);
  if (!file.start.test(asciiText(data.subarray(0, 4))))
    throw damaged(`Its '${codec}' image has no signature.`);
  return { bounds, encoded: data, extension: file.extension };
}

export function readQuickTimeImage(cursor: Cursor): ImageMark {
  cursor.skip(2);
  const [scaleX = 0, skewY, , skewX, scaleY = 0, , x = 0, y = 0] = Array.from(
    { length: 9 },
    () => cursor.int32() / ONE,
  );
  if (skewX || skewY || scaleX <= 0 || scaleY <= 0) throw unsupported('Its QuickTime image is turned.');
  const matteLength = cursor.uint32();
  cursor.skip(10);
  const from = readRect(cursor);
  cursor.skip(4);
  const maskLength = cursor.uint32();
  // A matte has an image description of its own before it.
  if (matteLength > 0) cursor.skip(cursor.uint32() - 4 + matteLength);
  const mask = maskLength > 0 ? readRegion(new Cursor(cursor.take(maskLength))) : undefined;
  const to = {
    top: Math.round(from.top * scaleY + y),
    left: Math.round(from.left * scaleX + x),
    bottom: Math.round(from.bottom * scaleY + y),
    right: Math.round(from.right * scaleX + x),
  };
  return { kind: 'image', image: readImage(cursor), from, to, mask };
}

/** Opcode 8201 has a version, a matrix and a matte, and then an ordinary opcode for its pixels. */
export function skipUncompressedHeader(cursor: Cursor): void {
  cursor.skip(42);
  const matteLength = cursor.uint32();
  cursor.skip(8);
  if (matteLength > 0) cursor.skip(cursor.uint32() - 4 + matteLength);
}

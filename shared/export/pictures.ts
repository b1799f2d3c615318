// PICT, MacPaint, and images that are files already.
import { Cursor, damaged } from '../formats/cursor';
import { typeByContent } from '../formats/file-types/content';
import { decodeMacPaint, looksLikeMacPaint, MAX_MACPAINT_BYTES } from '../formats/macpaint/decode';
import { composer, soleImage } from '../formats/pict/compose';
import { decodePicture, FILE_HEADER_LENGTH, pictureVersion } from '../formats/pict/decode';
import { encodeSvg, requireSvgCanShow } from '../formats/pict/svg';
import { bitMap, readRaster } from '../formats/quickdraw/pixel-map';
import { encodePng } from '../formats/quickdraw/png';
import type { Raster } from '../formats/quickdraw/raster';
import type { Resource } from '../formats/resource-fork/resource';
import { type ByteRange, rangeOf, readHead, sliceRange } from '../model/bytes';
import { decodeClassicName } from '../model/encodings';
import { joinRanges } from '../model/join-ranges';
import {
  type Converter,
  type Copy,
  dataCopy,
  listResource,
  orElse,
  readWhole,
  type Source,
  stemOf,
} from './converter';

export function pngCopy(stem: string, raster: () => Raster): Copy {
  return { kind: 'picture', stem, extension: '.png', make: () => rangeOf(encodePng(raster())) };
}

function drawnCopy(data: ByteRange, { options }: Source, stem: string): Copy {
  const picture = decodePicture(readWhole(data));
  const image = soleImage(picture)?.image;
  if (image && 'encoded' in image)
    return { kind: 'picture', stem, extension: image.extension, make: () => rangeOf(image.encoded) };
  const compose = composer(picture);
  if (compose) return pngCopy(stem, compose);
  requireSvgCanShow(picture);
  const svg = (): string => encodeSvg(picture, (bytes) => decodeClassicName(bytes, options.encoding));
  return { kind: 'picture', stem, extension: '.svg', make: () => rangeOf(new TextEncoder().encode(svg())) };
}

const notDrawn = (label: string, { message }: Error): string[] => [
  `${label} could not be drawn, so it stays a PICT file. ${message}`,
];

/** `data` is a picture as a resource holds it. One that cannot be drawn becomes a `.pct` file. */
export function pictCopy(data: ByteRange, source: Source, stem: string): Copy {
  return orElse(
    () => drawnCopy(data, source, stem),
    (fault) => {
      if (!pictureVersion(readHead(data, 32))) throw fault;
      const make = (): ByteRange => joinRanges([rangeOf(new Uint8Array(FILE_HEADER_LENGTH)), data]);
      return { kind: 'document', stem, extension: '.pct', notes: notDrawn(`"${stem}"`, fault), make };
    },
  );
}

function pictFileCopy(source: Source): Copy | undefined {
  const { data, fileType } = source;
  // A picture that was saved from a resource or the clipboard has no header.
  const start = [FILE_HEADER_LENGTH, 0].find(
    (offset) => offset < data.length && pictureVersion(readHead(sliceRange(data, offset), 32)),
  );
  if (start === undefined && fileType !== 'PICT') return undefined;
  return orElse(
    () => drawnCopy(sliceRange(data, start ?? 0), source, stemOf(source)),
    (fault) => dataCopy(source, 'document', notDrawn('It', fault)),
  );
}

function macPaintCopy(source: Source): Copy | undefined {
  const bytes = readHead(source.data, MAX_MACPAINT_BYTES);
  if (source.fileType !== 'PNTG' && !looksLikeMacPaint(bytes)) return undefined;
  return orElse(
    () => pngCopy(stemOf(source), decodeMacPaint(bytes)),
    ({ message }) =>
      dataCopy(source, 'document', [`It could not be drawn, so it stays a MacPaint file. ${message}`]),
  );
}

/** The first Macs' start-up screen is a copy of their screen's memory. */
const SCREEN = bitMap(512, 342);
const SCREEN_BYTES = SCREEN.rowBytes * SCREEN.bounds.bottom;

/** A JPEG, PNG or the like, inside a resource or a clipping. */
export function embeddedCopy(data: ByteRange, stem: string): Copy {
  const format = typeByContent(data);
  const [extension] = format?.extensions ?? [];
  if (!extension) throw damaged('It does not start as an image does.');
  return { kind: format?.group === 'image' ? 'picture' : 'document', stem, extension, make: () => data };
}

export const EMBEDDED_TYPES = ['PNGf', 'PNG ', 'JPEG', 'GIFf', 'GIF ', 'TIFF'];

export const pictures: Converter = {
  file(source) {
    const { data, format, fileType, resources } = source;
    // A colour start-up screen, and some pictures, have their PICT as a resource.
    const held =
      (fileType === 'SCRN' || (fileType === 'PICT' && data.length === 0)) &&
      resources.find(({ type }) => type === 'PICT');
    if (held) return listResource(held, () => [pictCopy(held.data, source, stemOf(source))]);
    if (fileType === 'SCRN' && data.length >= SCREEN_BYTES && format?.group !== 'image')
      return [pngCopy(source.name, () => readRaster(new Cursor(readHead(data, SCREEN_BYTES)), SCREEN))];
    const convert = { PICT: pictFileCopy, PNTG: macPaintCopy }[format?.types[0] ?? ''];
    const copy = data.length > 0 ? convert?.(source) : undefined;
    return copy && [copy];
  },
  resources: {
    PICT: ({ data }, source, stem) => [pictCopy(data, source, stem)],
    ...Object.fromEntries(
      EMBEDDED_TYPES.map((type) => [
        type,
        ({ data }: Resource, _: Source, stem: string) => [embeddedCopy(data, stem)],
      ]),
    ),
  },
};

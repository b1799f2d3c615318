import { unsupported } from '../cursor';
import { heightOf, intersection, moved, type Rect, type Region, widthOf } from '../quickdraw/geometry';
import { encodePng } from '../quickdraw/png';
import { BLACK, CLEAR, type Raster } from '../quickdraw/raster';
import { cssColour, dataAddress, escaped } from '../styled-text/markup';
import { cssOf } from '../styled-text/text-style';
import { rectPath, regionPath, rounded, shapePath } from './outlines';
import type { ImageMark, Mark, Picture, ShapeMark, TextMark, Transfer } from './picture';
import { inked, inkOf } from './transfer';

type DecodeText = (bytes: Uint8Array) => string;

const CRISP = ' style="image-rendering:pixelated" image-rendering="optimizeSpeed"';
const sizeOf = (rect: Rect): string => `width="${widthOf(rect)}" height="${heightOf(rect)}"`;
const placeOf = (rect: Rect): string => `x="${rect.left}" y="${rect.top}" ${sizeOf(rect)}`;
const viewOf = (rect: Rect): string =>
  `viewBox="${rect.left} ${rect.top} ${widthOf(rect)} ${heightOf(rect)}" preserveAspectRatio="none"`;

function imageElement(bounds: Rect, bytes: Uint8Array, extension: string, extra = ''): string {
  return `<image ${placeOf(bounds)} preserveAspectRatio="none"${extra} xlink:href="${dataAddress(bytes, extension)}"/>`;
}

function mixOf(transfer: Transfer): string {
  const mix = transfer.mode === 'xor' ? 'difference' : transfer.mix;
  if (mix === undefined) return '';
  return typeof mix === 'number' ? ` opacity="${rounded(mix)}"` : ` style="mix-blend-mode:${mix}"`;
}

class SvgWriter {
  /** The id of each definition, by its content. */
  readonly definitions = new Map<string, string>();
  private readonly clips = new Map<Region, string>();
  private readonly paints = new Map<Raster, Map<string, string>>();

  constructor(
    private readonly area: Rect,
    private readonly decodeText: DecodeText,
  ) {}

  element(mark: Mark): string {
    const { origin, clip, transfer } = mark;
    const local = moved(this.area, origin);
    const isCut = clip.rows.length > 0 || rectPath(intersection(clip.bounds, local)) !== rectPath(local);
    const attributes = [
      origin.x || origin.y ? ` transform="translate(${-origin.x} ${-origin.y})"` : '',
      isCut ? this.clipTo(clip) : '',
      mixOf(transfer),
    ].join('');
    const { kind } = mark;
    const drawn =
      kind === 'shape'
        ? this.shape(mark, transfer)
        : kind === 'text'
          ? this.text(mark, transfer)
          : this.image(mark, transfer);
    return attributes ? `<g${attributes}>${drawn}</g>` : drawn;
  }

  private define(tag: string, rest: string): string {
    const content = `${tag} ${rest}</${tag}>`;
    const id = this.definitions.get(content) ?? `d${this.definitions.size}`;
    this.definitions.set(content, id);
    return `url(#${id})`;
  }

  private clipTo(region: Region): string {
    const address =
      this.clips.get(region) ??
      this.define('clipPath', `><path clip-rule="evenodd" d="${regionPath(region)}"/>`);
    this.clips.set(region, address);
    return ` clip-path="${address}"`;
  }

  private paint(pattern: Raster, transfer: Transfer): string {
    const known = this.paints.get(pattern) ?? new Map<string, string>();
    const key = Object.values(transfer).join();
    const paint = known.get(key) ?? this.definePaint(inked(pattern, transfer));
    this.paints.set(pattern, known.set(key, paint));
    return paint;
  }

  private definePaint(tile: Raster): string {
    const [first = CLEAR] = tile.pixels;
    if (tile.pixels.every((pixel) => pixel === first)) return first === CLEAR ? 'none' : cssColour(first);
    const bounds = { top: 0, left: 0, bottom: tile.height, right: tile.width };
    const image = imageElement(bounds, encodePng(tile), '.png', CRISP);
    return this.define('pattern', `patternUnits="userSpaceOnUse" ${sizeOf(bounds)}>${image}`);
  }

  private shape({ shape, pen, pattern }: ShapeMark, transfer: Transfer): string {
    const paint = this.paint(pattern, transfer);
    const path = `d="${shapePath(shape, pen)}"`;
    if (pen && shape.kind === 'region') {
      const stroke = `stroke="${paint}" stroke-width="${pen.x + pen.y}"`;
      return `<path fill="none" ${stroke}${this.clipTo(shape.region)} ${path}/>`;
    }
    return `<path fill="${paint}"${pen && shape.kind === 'polygon' ? ' fill-rule="nonzero"' : ''} ${path}/>`;
  }

  private text({ at, bytes, style, scale }: TextMark, transfer: Transfer): string {
    // Inverted text is the background's colour on a box of the other, which only the font's widths could place.
    const colour = inkOf(BLACK, { ...transfer, isInverted: false });
    const place =
      scale.x === 1 && scale.y === 1
        ? `x="${at.x}" y="${at.y}"`
        : `transform="translate(${at.x} ${at.y}) scale(${rounded(scale.x)} ${rounded(scale.y)})"`;
    const css = cssOf({ ...style, colour: colour === CLEAR ? BLACK : colour }, 'svg');
    return `<text ${place} style="${css}">${escaped(this.decodeText(bytes).replaceAll('\r', ''))}</text>`;
  }

  private image({ image, from, to, mask }: ImageMark, transfer: Transfer): string {
    const isEnlarged = widthOf(to) >= widthOf(from);
    const element =
      'raster' in image
        ? imageElement(
            image.bounds,
            encodePng(inked(image.raster(), transfer)),
            '.png',
            isEnlarged ? CRISP : '',
          )
        : imageElement(image.bounds, image.encoded, image.extension);
    const placed = `<svg ${placeOf(to)} ${viewOf(from)}>${element}</svg>`;
    return mask ? `<g${this.clipTo(mask)}>${placed}</g>` : placed;
  }
}

/** Throws when it has something that SVG cannot show. */
export function requireSvgCanShow({ marks }: Picture): void {
  if (
    marks.some((mark) => mark.kind === 'image' && 'encoded' in mark.image && mark.image.extension === '.tif')
  )
    throw unsupported('It mixes a TIFF image with other drawing.');
}

export function encodeSvg({ frame, area, marks }: Picture, decodeText: DecodeText): string {
  const writer = new SvgWriter(area, decodeText);
  const elements = marks.map((mark) => writer.element(mark));
  const definitions = [...writer.definitions].map(
    ([content, id]) => `<${content.replace(' ', ` id="${id}" `)}`,
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ' +
      `${sizeOf(frame)} ${viewOf(area)} fill-rule="evenodd" xml:space="preserve">`,
    `<defs>${definitions.join('\n')}</defs>`,
    `<rect ${placeOf(area)} fill="#ffffff"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}

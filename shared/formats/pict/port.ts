import { CONTENT_LIMITS, requireWithin } from '../content-limits';
import { intersection, isEmpty, moved, type Point, type Rect, type Region } from '../quickdraw/geometry';
import { BLACK, CLEAR, newRaster, type Raster, WHITE } from '../quickdraw/raster';
import { fontName } from '../styled-text/text-style';
import type { Drawn, ImageMark, Mark, Shape, Transfer } from './picture';
import { HIDDEN_MODE, inkOf, transferOf } from './transfer';

export interface Pattern {
  raster: Raster;
  /** It has colours of its own, so the port's do not apply. */
  isColour: boolean;
}

export const VERBS = ['frame', 'paint', 'erase', 'invert', 'fill'] as const;
export type Verb = (typeof VERBS)[number];

const Mode = { copy: 0, or: 1, xor: 2 };
const solid = (colour: number): Pattern => ({ raster: newRaster(1, 1, colour), isColour: false });
const SOLID_BLACK = solid(BLACK);
const EVERYWHERE = { top: -0x8000, left: -0x8000, bottom: 0x7fff, right: 0x7fff };

function boundsOf(drawn: Drawn): Rect {
  if (drawn.kind === 'image') return intersection(drawn.to, drawn.mask?.bounds ?? drawn.to);
  if (drawn.kind === 'text' || drawn.shape.kind === 'polygon') return EVERYWHERE;
  return drawn.shape.kind === 'region' ? drawn.shape.region.bounds : drawn.shape.rect;
}

function pointsIn(drawn: Drawn): number {
  if (drawn.kind !== 'shape') return 0;
  const { shape } = drawn;
  if (shape.kind === 'polygon') return shape.points.length;
  return shape.kind === 'region' ? shape.region.rows.reduce((sum, { xs }) => sum + 1 + xs.length, 0) : 0;
}

/** The state that a picture's opcodes change, and the marks that they leave. */
export class Port {
  readonly marks: Mark[] = [];
  origin: Point = { x: 0, y: 0 };
  clip: Region = { bounds: EVERYWHERE, rows: [] };
  fore = BLACK;
  back = WHITE;
  weight = BLACK;
  pen: Point = { x: 1, y: 1 };
  penAt: Point = { x: 0, y: 0 };
  penMode = Mode.copy;
  penPattern = SOLID_BLACK;
  fillPattern = SOLID_BLACK;
  backPattern = solid(WHITE);
  corner: Point = { x: 0, y: 0 };
  textAt: Point = { x: 0, y: 0 };
  textMode = Mode.or;
  textScale: Point = { x: 1, y: 1 };
  font = 0;
  face = 0;
  size = 0;
  readonly fontNames = new Map<number, string>();
  private points = 0;

  constructor(public area: Rect) {}

  shape(verb: Verb, shape: Shape): void {
    const usesPen = verb === 'frame' || verb === 'paint';
    if (usesPen && this.penMode === HIDDEN_MODE) return;
    if (verb === 'frame' && (this.pen.x <= 0 || this.pen.y <= 0)) return;
    const others = { erase: this.backPattern, invert: SOLID_BLACK, fill: this.fillPattern };
    const { raster, isColour } = usesPen ? this.penPattern : others[verb];
    const mode = usesPen ? this.penMode : verb === 'invert' ? Mode.xor : Mode.copy;
    const transfer = transferOf(mode, isColour ? { fore: BLACK, back: WHITE, weight: this.weight } : this);
    if (this.changesNothing(raster, transfer)) return;
    this.add(
      { kind: 'shape', shape, pen: verb === 'frame' ? this.pen : undefined, pattern: raster },
      transfer,
    );
  }

  line(from: Point, to: Point): void {
    this.penAt = to;
    this.shape('frame', { kind: 'polygon', points: [from, to] });
  }

  text(at: Point, bytes: Uint8Array): void {
    this.textAt = at;
    if (this.textMode === HIDDEN_MODE || bytes.every((byte) => byte === 0x20 || byte === 0x0d)) return;
    const transfer = transferOf(this.textMode, this);
    if (this.changesNothing(SOLID_BLACK.raster, transfer)) return;
    const style = {
      font: this.fontNames.get(this.font) ?? fontName(this.font),
      face: this.face,
      size: this.size,
    };
    this.add({ kind: 'text', at, bytes, style, scale: this.textScale }, transfer);
  }

  image(mark: ImageMark, mode: number): void {
    if (mode === HIDDEN_MODE || isEmpty(intersection(mark.from, mark.image.bounds))) return;
    this.add(mark, transferOf(mode, this));
  }

  /** Many bitmaps come after an erased rectangle, which on a white page is no drawing. */
  private changesNothing({ pixels }: Raster, transfer: Transfer): boolean {
    if (this.marks.length > 0 || transfer.mode === 'xor' || pixels.length > 8 * 8) return false;
    return pixels.every((pixel) => [WHITE, CLEAR].includes(inkOf(pixel, transfer)));
  }

  private add(drawn: Drawn, transfer: Transfer): void {
    const { origin, clip } = this;
    const visible = intersection(clip.bounds, moved(this.area, origin));
    if (isEmpty(intersection(visible, boundsOf(drawn)))) return;
    requireWithin(this.marks.length + 1, CONTENT_LIMITS.shapes, 'shape');
    requireWithin((this.points += pointsIn(drawn)), CONTENT_LIMITS.points, 'point');
    this.marks.push({ ...drawn, origin, clip, transfer });
  }
}

// What a picture draws, in the order that it does. Coordinates are local: less `origin`, they are the picture's.
import type { Point, Rect, Region } from '../quickdraw/geometry';
import type { Raster } from '../quickdraw/raster';
import type { TextStyle } from '../styled-text/text-style';

/** How pixels or a pattern go onto what is there. Black in the source is `fore`, and white is `back`. */
export interface Transfer {
  mode: 'copy' | 'or' | 'xor' | 'clear' | 'transparent';
  isInverted: boolean;
  fore: number;
  back: number;
  /** For the arithmetic modes: what is drawn mixes with what is there. A number is the share of the new. */
  mix?: 'lighten' | 'darken' | number;
}

export type Shape =
  | { kind: 'rect' | 'oval'; rect: Rect }
  | { kind: 'roundRect'; rect: Rect; corner: Point }
  | { kind: 'arc'; rect: Rect; start: number; sweep: number }
  | { kind: 'polygon'; points: Point[] }
  | { kind: 'region'; region: Region };

/** Pixels are decoded only when they are drawn. A JPEG or the like stays as it is. */
export type Image = { bounds: Rect } & ({ raster(): Raster } | { encoded: Uint8Array; extension: string });

export interface ShapeMark {
  kind: 'shape';
  shape: Shape;
  /** The pen's size, when only the outline is drawn. */
  pen?: Point;
  pattern: Raster;
}

export interface TextMark {
  kind: 'text';
  at: Point;
  bytes: Uint8Array;
  style: Omit<TextStyle, 'colour'>;
  scale: Point;
}

export interface ImageMark {
  kind: 'image';
  image: Image;
  /** The part of `image.bounds` that is drawn. */
  from: Rect;
  to: Rect;
  mask?: Region;
}

export interface Placing {
  origin: Point;
  clip: Region;
  transfer: Transfer;
}

export type Drawn = ShapeMark | TextMark | ImageMark;
export type Mark = Drawn & Placing;

export interface Picture {
  /** Its size at 72 pixels an inch. */
  frame: Rect;
  /** The same area, in the coordinates that it draws in. */
  area: Rect;
  marks: Mark[];
}

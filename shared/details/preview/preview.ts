// What the window shows of a file or a resource: one of its usable copies, in a form that a page can display.

export interface Glyph {
  advance: number;
  /** For SVG, from the pen on the baseline, with the y axis pointing up. */
  path: string;
}

/** Lines of words of glyphs, for the fonts that a page cannot load. */
export interface DrawnSpecimen {
  as: 'glyphs';
  lines: Glyph[][][];
  ascent: number;
  descent: number;
  /** Missing for a bitmap font, whose units are pixels. */
  unitsPerEm?: number;
}

export type Shown =
  | { as: 'text'; text: string }
  /** As the converter wrote it, with its styles and pictures. */
  | { as: 'page'; html: string }
  | { as: 'image'; bytes: Uint8Array; mediaType: string }
  | { as: 'sound'; bytes: Uint8Array }
  /** `lines` have only characters that the font has. */
  | { as: 'font'; bytes: Uint8Array; lines: string[] }
  | DrawnSpecimen;

export interface Preview {
  /** Of all its usable copies, such as the faces of a suitcase. */
  copies: { stem: string; extension: string }[];
  /** The one that is shown. */
  index: number;
  shown?: Shown;
  /** Why something is not shown, or only in part. */
  notes: string[];
  /** For a whole file: the types of its resources that have thumbnails, the likeliest to interest first. */
  thumbnailTypes?: string[];
}

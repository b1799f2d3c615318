// The system's default colour tables, as 0xRRGGBB. They agree with libicns's icns_colormaps.h.

const BLACK_AND_WHITE = [0xffffff, 0x000000];

const SIXTEEN_COLOURS = [
  0xffffff, 0xfcf305, 0xff6402, 0xdd0806, 0xf20884, 0x4600a5, 0x0000d4, 0x02abea, 0x1fb714, 0x006411,
  0x562c05, 0x90713a, 0xc0c0c0, 0x808080, 0x404040, 0x000000,
];

/** A 6×6×6 cube from white down, less black; the shades it skips of red, green, blue and grey; black. */
function twoHundredFiftySixColours(): number[] {
  const steps = [0xff, 0xcc, 0x99, 0x66, 0x33, 0x00];
  const between = [0xee, 0xdd, 0xbb, 0xaa, 0x88, 0x77, 0x55, 0x44, 0x22, 0x11];
  const cube = steps.flatMap((red) =>
    steps.flatMap((green) => steps.map((blue) => (red << 16) | (green << 8) | blue)),
  );
  const ramps = [0x010000, 0x000100, 0x000001, 0x010101].flatMap((unit) =>
    between.map((level) => level * unit),
  );
  return [...cube.slice(0, -1), ...ramps, 0x000000];
}

export const PALETTES = { 1: BLACK_AND_WHITE, 4: SIXTEEN_COLOURS, 8: twoHundredFiftySixColours() };
export type PaletteDepth = keyof typeof PALETTES;

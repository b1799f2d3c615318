import { unsupported } from '../cursor';
import { BLACK, CLEAR, type Raster, WHITE } from '../quickdraw/raster';
import type { Transfer } from './picture';

const BOOLEAN_MODES = ['copy', 'or', 'xor', 'clear'] as const;
const DITHER = 64;
const TRANSPARENT = 36;
const GREY_TEXT = 49;
/** Programs draw in this mode what only a PostScript printer should show. */
export const HIDDEN_MODE = 23;

interface Colours {
  fore: number;
  back: number;
  /** The grey that says how much the blend mode takes of the new colour. */
  weight: number;
}

export function transferOf(stored: number, { fore, back, weight }: Colours): Transfer {
  const number = stored & ~DITHER & 0xff;
  if (number === GREY_TEXT) return { mode: 'or', isInverted: false, fore: 0x808080, back };
  if ((number & ~8) === TRANSPARENT) return { mode: 'transparent', isInverted: false, fore, back };
  const mix = { 32: ((weight >> 8) & 0xff) / 0xff, 37: 'lighten' as const, 39: 'darken' as const }[
    number & ~8
  ];
  if (mix !== undefined) return { mode: 'copy', isInverted: false, fore, back, mix };
  if (number >= 32) throw unsupported(`It mixes colours by QuickDraw's mode ${number}.`);
  return { mode: BOOLEAN_MODES[number & 3] ?? 'copy', isInverted: (number & 4) !== 0, fore, back };
}

/** What one source pixel lays down: `CLEAR` where it leaves what is there. For `xor`, the bits to invert. */
export function inkOf(pixel: number, { mode, isInverted, fore, back }: Transfer): number {
  const light = isInverted ? pixel ^ WHITE : pixel;
  const dark = light ^ WHITE;
  if (mode === 'transparent') return pixel === back ? CLEAR : pixel;
  if (mode === 'copy') return (dark & fore) | (light & back);
  if (light === WHITE) return CLEAR;
  return mode === 'xor' ? dark : (dark & (mode === 'or' ? fore : back)) | light;
}

export function inked(raster: Raster, transfer: Transfer): Raster {
  const { mode, isInverted, fore, back } = transfer;
  if (mode === 'copy' && !isInverted && fore === BLACK && back === WHITE) return raster;
  return { ...raster, pixels: raster.pixels.map((pixel) => inkOf(pixel, transfer)) };
}

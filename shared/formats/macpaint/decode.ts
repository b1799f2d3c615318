import { uint32At } from '../../model/bytes';
import { damaged } from '../cursor';
import { unpackBits, unpackedLength } from '../quickdraw/pack-bits';
import { bitMap, rasterOfRows } from '../quickdraw/pixel-map';
import type { Raster } from '../quickdraw/raster';

const HEADER_LENGTH = 512;
const PAGE = bitMap(576, 720);
const PAGE_BYTES = PAGE.rowBytes * 720;
/** Even with each byte packed alone, a page is no longer than this. */
export const MAX_MACPAINT_BYTES = HEADER_LENGTH + 2 * PAGE_BYTES;

const holdsPage = (bytes: Uint8Array): boolean =>
  unpackedLength(bytes.subarray(HEADER_LENGTH), 1) >= PAGE_BYTES;

/** There is no signature, so this is only for a file whose name already suggests MacPaint. */
export function looksLikeMacPaint(bytes: Uint8Array): boolean {
  return uint32At(bytes, 0) <= 3 && holdsPage(bytes);
}

/** Checks the page, so the function that it returns cannot fail. */
export function decodeMacPaint(bytes: Uint8Array): () => Raster {
  if (!holdsPage(bytes)) throw damaged('It is cut short.');
  return () => {
    const page = new Uint8Array(PAGE_BYTES);
    unpackBits(bytes.subarray(HEADER_LENGTH), page, 1);
    return rasterOfRows(PAGE, (y) => page.subarray(y * PAGE.rowBytes));
  };
}

import { isBinHex } from '../../../../shared/formats/binhex/decode';
import { type ByteRange, readHead } from '../../../../shared/model/bytes';
import { indexIn } from '../buffers';
import { tidyStart, type WrongSpaces } from '../saved-text';

const PAGE = 4096;
/** The banner up to its first space, which may be a no-break one. */
const BANNER_WORD = Buffer.from('(This');
const NAMED_SO = /\.hqx$/i;
/** Twice the longest preamble, for UTF-16. */
const SEARCH = 128 * 1024;
/** In UTF-8, in Latin-1 and in Mac OS Roman. BinHex itself uses none of these bytes. */
const NO_BREAK_SPACE = /\xc2?\xa0|\xca/g;

export const binHexSpaces: WrongSpaces = (start) =>
  start.search(NO_BREAK_SPACE) < 0 ? undefined : NO_BREAK_SPACE;

/** It accepts any form in which editors save text. With `inPassing`, the banner has to lie in the first page unless its name says what it is. */
export function isSavedBinHex(content: ByteRange, name: string, inPassing = false): boolean {
  const searchesOn = content.length > PAGE && (!inPassing || NAMED_SO.test(name));
  const page = readHead(tidyStart(content, PAGE), PAGE);
  const banner = indexIn(page, BANNER_WORD);
  if (banner < 0 && !searchesOn) return false;
  // A zero byte before the banner shows that it is no text.
  if (page.subarray(0, banner < 0 ? PAGE : banner).includes(0)) return false;
  if (banner < 0 && indexIn(readHead(tidyStart(content, SEARCH), SEARCH), BANNER_WORD) < 0) return false;
  return isBinHex(tidyStart(content, SEARCH, binHexSpaces), NAMED_SO.test(name));
}

import iconv from 'iconv-lite';
import { isAscii } from './bytes';
import type { NameEncoding } from './options';
import { decodeMacRoman, decodeStoredText, encodeMacRoman, encodeRawName } from './text';

type LegacyEncoding = Exclude<NameEncoding, 'auto' | 'utf-8' | 'mac-roman'>;

// Apple's East Asian encodings extend these standard ones; its additions are not decoded.
const ICONV_NAMES: Record<LegacyEncoding, string> = {
  'mac-japanese': 'shiftjis',
  'mac-cyrillic': 'maccyrillic',
  'mac-central-european': 'maccenteuro',
  'mac-greek': 'macgreek',
  'mac-turkish': 'macturkish',
  'mac-icelandic': 'maciceland',
  'mac-croatian': 'maccroatian',
  'mac-romanian': 'macromania',
  'mac-thai': 'macthai',
  'mac-korean': 'euckr',
  'mac-chinese-simplified': 'gbk',
  'mac-chinese-traditional': 'big5',
};

/** Bytes that are not text in the chosen encoding fall back to the automatic reading. */
export function decodeName(bytes: Uint8Array, encoding: NameEncoding): string {
  if (encoding === 'auto' || encoding === 'utf-8') return decodeStoredText(bytes);
  if (encoding === 'mac-roman') return decodeMacRoman(bytes);
  const text = iconv.decode(bytes, ICONV_NAMES[encoding]);
  return text.includes('\ufffd') ? decodeStoredText(bytes) : text;
}

/** Undefined when the encoding cannot spell the name. `auto` is UTF-8. */
export function encodeName(name: string, encoding: NameEncoding): Uint8Array | undefined {
  if (encoding === 'auto' || encoding === 'utf-8') return encodeRawName(name);
  if (encoding === 'mac-roman') return encodeMacRoman(name);
  const bytes = iconv.encode(name, ICONV_NAMES[encoding]);
  return iconv.decode(bytes, ICONV_NAMES[encoding]) === name ? bytes : undefined;
}

/** Whether these stored bytes are this name in any encoding, as opposed to a stale name. */
export function spellsName(bytes: Uint8Array, name: string): boolean {
  const wanted = name.normalize();
  if (decodeStoredText(bytes).normalize() === wanted) return true;
  if (isAscii(bytes)) return false;
  const others = ['mac-roman', ...Object.keys(ICONV_NAMES)] as NameEncoding[];
  return others.some((encoding) => decodeName(bytes, encoding).normalize() === wanted);
}

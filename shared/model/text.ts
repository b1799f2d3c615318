import { asciiBytes, asciiText, isAscii } from './bytes';

const MAC_ROMAN_HIGH =
  'ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªº\u03a9æø' +
  '¿¡¬√ƒ≈∆«»…\u00a0ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›ﬁﬂ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\uf8ffÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ';

const utf8Encoder = new TextEncoder();
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

// iconv-lite's table lacks the Apple logo, which real names hold, so it would not round-trip.
export function decodeMacRoman(bytes: Uint8Array): string {
  if (isAscii(bytes)) return asciiText(bytes);
  let text = '';
  for (const byte of bytes)
    text += byte < 0x80 ? String.fromCharCode(byte) : MAC_ROMAN_HIGH.charAt(byte - 0x80);
  return text;
}

/** Undefined when the text has a character that Mac OS Roman lacks. */
export function encodeMacRoman(text: string): Uint8Array | undefined {
  const bytes: number[] = [];
  for (const character of text) {
    const code = character.charCodeAt(0);
    const index = MAC_ROMAN_HIGH.indexOf(character);
    if (code >= 0x80 && index < 0) return undefined;
    bytes.push(code < 0x80 ? code : index + 0x80);
  }
  return Uint8Array.from(bytes);
}

export function decodeStrictUtf8(bytes: Uint8Array): string | undefined {
  if (isAscii(bytes)) return asciiText(bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Stored text names no encoding: Mac OS X wrote UTF-8, and everything before it Mac OS Roman. */
export function decodeStoredText(bytes: Uint8Array): string {
  return decodeStrictUtf8(bytes) ?? decodeMacRoman(bytes);
}

export const NOT_ASCII = /[^\0-\x7f]/;
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;

/**
 * Turns a name into a string without losing bytes. If it is not UTF-8, each high byte becomes a lone
 * surrogate, U+DC80 to U+DCFF, which no real text holds.
 */
export function decodeRawName(bytes: Uint8Array): string {
  return (
    decodeStrictUtf8(bytes) ??
    Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte)).join('')
  );
}

export function hasRawBytes(name: string): boolean {
  return !name.isWellFormed() && ESCAPED_BYTE.test(name);
}

/** UTF-8, with the escapes of `decodeRawName` turned back into their bytes. */
export function encodeRawName(name: string): Uint8Array {
  if (!NOT_ASCII.test(name)) return asciiBytes(name);
  if (!hasRawBytes(name)) return utf8Encoder.encode(name);
  return Uint8Array.from(
    [...name].flatMap((character) =>
      hasRawBytes(character) ? [character.charCodeAt(0) - ESCAPE_BASE] : [...utf8Encoder.encode(character)],
    ),
  );
}

const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** For a screen or terminal: raw bytes are read as Mac OS Roman, and control characters are spelled out. */
export function printable(text: string): string {
  return text
    .replace(/[\udc80-\udcff]/gu, (escape) => decodeMacRoman(encodeRawName(escape)))
    .replace(UNPRINTABLE, (character) => {
      const code = character.charCodeAt(0);
      return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
    });
}

const SIZE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

/** Decimal units, as Finder shows them. */
export function formatSize(bytes: number): string {
  let value = bytes;
  let unit = 0;
  while (value >= 999.5 && unit < SIZE_UNITS.length - 1) {
    value /= 1000;
    unit++;
  }
  return `${value.toFixed(unit > 0 && value < 9.95 ? 1 : 0)} ${SIZE_UNITS[unit]}`;
}

/** `1 file`, `1,204 files`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  // toLocaleString would load the locale tables, a large part of a short command's run.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

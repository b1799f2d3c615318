// What HTML and SVG share.
import { asciiText } from '../../model/bytes';

const REPLACEMENTS: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  // The system font draws these four control characters as signs.
  '\x11': '⌘',
  '\x12': '✓',
  '\x13': '◆',
  '\x14': '\uf8ff',
};

/** Text that stays text, in an element or an attribute. XML cannot hold the other control characters at all. */
export function escaped(text: string): string {
  return text.replace(
    /[&<>"\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g,
    (character) => REPLACEMENTS[character] ?? '',
  );
}

export function cssColour(colour: number): string {
  return `#${colour.toString(16).padStart(6, '0')}`;
}

const MEDIA_TYPES: Record<string, string> = { '.jpg': 'jpeg', '.svg': 'svg+xml' };

/** An image inside the page, so that the page is one file. */
export function dataAddress(bytes: Uint8Array, extension: string): string {
  return `data:image/${MEDIA_TYPES[extension] ?? extension.slice(1)};base64,${btoa(asciiText(bytes))}`;
}

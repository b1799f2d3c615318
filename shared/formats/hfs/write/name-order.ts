// How HFS compares names. It goes by bytes, as if they were Mac OS Roman, whatever script they are in.
import { encodeMacRoman } from '../../../model/text';

/**
 * What sorts straight after an ASCII character, in order. The characters of one group are equal. Only the
 * accented capitals that the first Macintosh had are equal to their small letters.
 */
const FOLLOWERS: Record<string, string[]> = {
  '"': ['“', '”', '«', '»'],
  "'": ['‘', '’'],
  A: ['Àà', 'Ää', 'Ãã', 'Åå', 'Ææ', '`', 'á', 'â', 'ª'],
  C: ['Çç'],
  E: ['Éé', 'è', 'ê', 'ë'],
  I: ['í', 'ì', 'î', 'ï'],
  N: ['Ññ'],
  O: ['Öö', 'Õõ', 'Øø', 'Œœ', 'ó', 'ò', 'ô', 'º'],
  S: ['ß'],
  U: ['Üü', 'ú', 'ù', 'û'],
  Y: ['ÿ'],
};
const NO_BREAK_SPACE = 0xca;

function rankBytes(): number[] {
  const ranks = Array.from(
    { length: 256 },
    (_, byte) => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte) << 4,
  );
  ranks[NO_BREAK_SPACE] = 0x20 << 4;
  for (const [base, groups] of Object.entries(FOLLOWERS))
    groups.forEach((group, place) => {
      for (const byte of encodeMacRoman(group) ?? []) ranks[byte] = (base.charCodeAt(0) << 4) + place + 1;
    });
  return ranks;
}

const RANKS = rankBytes();

/** Names collide when their keys are equal, and sort as their keys do. */
export function nameKey(name: Uint8Array): string {
  return String.fromCharCode(...Array.from(name, (byte) => RANKS[byte] as number));
}

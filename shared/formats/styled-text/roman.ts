// Most texts are in Mac OS Roman or ASCII. Going through a string would take a fifth of the time of their export.
import { decodeMacRoman, decodeStrictUtf8 } from '../../model/text';

const [LF, CR] = [0x0a, 0x0d];
const HIGH = 0x80;
const utf8 = new TextEncoder();
const HIGH_HALF = Array.from({ length: HIGH }, (_, at) =>
  utf8.encode(decodeMacRoman(Uint8Array.of(HIGH + at))),
);
const LONGEST_CHARACTER = 3;

/** False for ASCII, which every classic encoding holds too. */
export function isUtf8Text(bytes: Uint8Array): boolean {
  let at = 0;
  while (at < bytes.length && (bytes[at] as number) < HIGH) at++;
  const startsSequence = (bytes[at] ?? 0) >= 0xc2 && (bytes[at + 1] ?? 0) >> 6 === 2;
  return startsSequence && decodeStrictUtf8(bytes) !== undefined;
}

/** CR, LF and CR LF each become `lineEnd`. */
export function romanToUtf8(bytes: Uint8Array, lineEnd: '\n' | '\r\n'): Uint8Array {
  const text = new Uint8Array(bytes.length * LONGEST_CHARACTER);
  let to = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte >= HIGH) {
      const encoded = HIGH_HALF[byte - HIGH] as Uint8Array;
      for (let index = 0; index < encoded.length; index++) text[to++] = encoded[index] as number;
    } else if (byte === CR || byte === LF) {
      if (byte === LF && at > 0 && bytes[at - 1] === CR) continue;
      if (lineEnd !== '\n') text[to++] = CR;
      text[to++] = LF;
    } else text[to++] = byte;
  }
  return text.subarray(0, to);
}

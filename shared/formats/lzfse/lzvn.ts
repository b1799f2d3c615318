// LZVN, which LZFSE uses for short input, and HFS+ for compressed files.
import { copyLiterals, copyMatch } from '../disk/chunks';

const END = 0x06;
const NO_OPERATION = [0x0e, 0x16];
const SAME_DISTANCE = 6;
const LONG_DISTANCE = 7;

function isUndefined(code: number): boolean {
  return code >> 4 === 0x7 || code >> 4 === 0xd || (code < 0x40 && (code & 7) === SAME_DISTANCE);
}

/** Writes from `made` on, and returns where it has ended. Bytes after the end code are ignored. Throws at damage. */
export function expandLzvn(input: Uint8Array, output: Uint8Array, made = 0): number {
  let at = 0;
  const next = (): number => {
    if (at >= input.length) throw new RangeError('The LZVN stream ends early.');
    return input[at++] as number;
  };
  for (let distance = 0; made < output.length;) {
    const code = next();
    if (code === END) break;
    if (NO_OPERATION.includes(code)) continue;
    if (isUndefined(code)) throw new RangeError('The LZVN stream has an undefined code.');
    let literals = 0;
    let match = 0;
    if (code >= 0xf0) match = code & 0xf || next() + 16;
    else if (code >= 0xe0) literals = code & 0xf || next() + 16;
    else if (code >> 5 === 0b101) {
      const word = next() | (next() << 8);
      literals = (code >> 3) & 3;
      match = (((code & 7) << 2) | (word & 3)) + 3;
      distance = word >> 2;
    } else {
      literals = code >> 6;
      match = ((code >> 3) & 7) + 3;
      if ((code & 7) === LONG_DISTANCE) distance = next() | (next() << 8);
      else if ((code & 7) !== SAME_DISTANCE) distance = ((code & 7) << 8) | next();
    }
    copyLiterals(output, made, input, at, literals);
    at += literals;
    made += literals;
    if (match > 0) copyMatch(output, made, distance, match);
    made += match;
  }
  return made;
}

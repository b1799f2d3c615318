// Apple Data Compression, as in Disk Copy 6 and early DMGs.
import { uint16At } from '../../model/bytes';
import { copyLiterals, copyMatch } from '../disk/chunks';

const LITERALS = 0x80;
const LONG_MATCH = 0x40;

/** Stops once it has made `wanted` bytes or more. Returns how many it has made, and throws at damage. */
export function expandAdc(input: Uint8Array, output: Uint8Array, wanted = output.length): number {
  let made = 0;
  for (let at = 0; at < input.length && made < wanted;) {
    const code = input[at] as number;
    let length: number;
    if (code & LITERALS) {
      length = (code & 0x7f) + 1;
      copyLiterals(output, made, input, at + 1, length);
      at += 1 + length;
    } else if (code & LONG_MATCH) {
      length = (code & 0x3f) + 4;
      copyMatch(output, made, uint16At(input, at + 1) + 1, length);
      at += 3;
    } else {
      length = (code >> 2) + 3;
      copyMatch(output, made, (uint16At(input, at) & 0x3ff) + 1, length);
      at += 2;
    }
    if (at > input.length) throw new RangeError('The last match is cut short.');
    made += length;
  }
  return made;
}

// The three schemes of Apple's version 2 note, which write a forbidden byte as % and two hex digits.
import { encodeMacRoman, encodeRawName } from '../model/text';
import { linux } from './modern-rules';
import { asUnicode, type RuleSet } from './rule-set';

function percentEscapes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
}

function escapingRules(forbidden: RegExp, numberMark: string): RuleSet {
  return {
    ignoresCase: false,
    numberMark,
    excess: linux.excess,
    spell(name, suffix) {
      const whole = asUnicode(name + suffix);
      if (whole.search(forbidden) < 0) return whole;
      // The escapes stand for bytes of the home encoding. A name that it cannot hold is UTF-8 throughout.
      const composed = whole.normalize('NFC');
      const isMacRoman = encodeMacRoman(composed) !== undefined;
      return composed.replace(forbidden, (character) =>
        percentEscapes((isMacRoman && encodeMacRoman(character)) || encodeRawName(character)),
      );
    },
  };
}

export const unix8Bit = escapingRules(/[/\0%]|^\.(?=\.?$)/gu, ' ');
export const unixAscii = escapingRules(/[/\0%]|[^\0-\x7f]|^\.(?=\.?$)/gu, ' ');
export const unixAlphanumeric = escapingRules(/[^A-Za-z0-9_.]|\.(?=[^.]*\.)|^\.$/gu, '_');

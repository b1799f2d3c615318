import { decodeRawName, encodeRawName, hasRawBytes } from '../model/text';
import { asUnicode, avoidDeviceName, isAscii, type RuleSet } from './rule-set';

const MAX_LENGTH = 255;
const NEEDS_POSIX_SPELLING = /[/\0]|^\.\.?$/;

/** Finder shows a POSIX colon as a slash, so the two trade places. */
function spellForPosix(name: string): string {
  if (!NEEDS_POSIX_SPELLING.test(name)) return name;
  return name.replaceAll('/', ':').replace(/\0|^\.(?=\.?$)/g, '_');
}

/** Raw bytes that happen to form UTF-8 come back from the disk as text, so they are spelled as text. */
function asListed(name: string): string {
  if (isAscii(name)) return name;
  const encodable = name.replace(/[\ud800-\udc7f\udd00-\udfff]/gu, '_');
  return hasRawBytes(encodable) ? decodeRawName(encodeRawName(encodable)) : encodable;
}

export const linux: RuleSet = {
  ignoresCase: false,
  numberMark: ' ',
  spell: (name, suffix) => spellForPosix(asListed(name + suffix)),
  excess: (name, affixLength) =>
    (isAscii(name) ? name : encodeRawName(name)).length + affixLength - MAX_LENGTH,
};

export const macos: RuleSet = {
  ignoresCase: true,
  numberMark: ' ',
  spell: (name, suffix) => spellForPosix(asUnicode(name + suffix)),
  // HFS+ decomposes a name before it counts.
  excess: (name, affixLength) =>
    (isAscii(name) ? name.length : Math.max(name.length, name.normalize('NFD').length)) +
    affixLength -
    MAX_LENGTH,
};

export const windows: RuleSet = {
  ignoresCase: true,
  numberMark: ' ',
  spell: (name, suffix) =>
    avoidDeviceName(asUnicode(name + suffix).replace(/[\x00-\x1f<>:"/\\|?*]|[. ]$/g, '_')),
  excess: (name, affixLength) => name.length + affixLength - MAX_LENGTH,
};

// Systems whose names are short and in capitals.
import { withDosExtension } from './dos-extensions';
import { asUnicode, avoidDeviceName, isAscii, type RuleSet, splitExtension } from './rule-set';

const PRODOS_LENGTH = 15;
const DOS_STEM_LENGTH = 8;
/** Level 2: 30 characters and the dot for a file, 31 for a folder. */
const ISO_LENGTH = 31;

/** Accents are dropped, so that `é` gives `E` and not a stand-in. */
function capitals(name: string): string {
  return (isAscii(name) ? name : asUnicode(name).normalize('NFD').replace(/\p{M}/gu, '')).toUpperCase();
}

export const prodos: RuleSet = {
  ignoresCase: true,
  numberMark: '.',
  spell(name, suffix) {
    const spelled = capitals(name).replace(/[^A-Z0-9.]+/g, '.');
    return (/^[A-Z]/.test(spelled) ? spelled : `A${spelled}`) + suffix.toUpperCase();
  },
  excess: (name, affixLength) => name.length + affixLength - PRODOS_LENGTH,
};

function dosStem(text: string): string {
  return text.replaceAll(' ', '').replace(/[^A-Z0-9_$~!#%&'(){}@^`-]/gu, '_') || '_';
}

export const msdos: RuleSet = {
  ignoresCase: true,
  numberMark: '~',
  spell(name, suffix, item) {
    if (suffix) return avoidDeviceName(dosStem(splitExtension(capitals(name))[0]) + suffix.toUpperCase());
    const [stem, extension] = withDosExtension(capitals(name), item);
    return avoidDeviceName(dosStem(stem) + (extension && `.${extension}`));
  },
  // Only NAME.ADF is an 8.3 header name. Cutting the stem would not make `._NAME.TXT` one.
  excess: (name) => splitExtension(name)[0].length - DOS_STEM_LENGTH,
};

export const iso9660: RuleSet = {
  ignoresCase: true,
  numberMark: '_',
  spell(name, suffix, { kind }) {
    const forbidden = kind === 'folder' ? /[^A-Z0-9_]/gu : /[^A-Z0-9_.]|\.(?=[^.]*\.)|^\.|\.$/gu;
    return capitals(name + suffix).replace(forbidden, '_') || '_';
  },
  // A file with no extension is recorded with its dot all the same.
  excess: (name, affixLength, { kind }) =>
    name.length + affixLength + (kind === 'file' && !name.includes('.') ? 1 : 0) - ISO_LENGTH,
};

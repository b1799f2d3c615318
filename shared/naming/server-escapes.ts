import { assertNever } from '../model/errors';
import { decodeStoredText } from '../model/text';
import { escapeEmulatorName, isEmulatorEscapes } from './emulator-escapes';
import { asUnicode } from './rule-set';
import type { ServerEscapes } from './types';

const PRIVATE_USE_BASE = 0xf000;
/** From U+F020 on. The last two are mapped only at the end of a file's name. */
const PRIVATE_USE_PUNCTUATION = '"*:<>?\\| .';

function privateUseFor(character: string): string {
  const index = PRIVATE_USE_PUNCTUATION.indexOf(character);
  return String.fromCharCode(PRIVATE_USE_BASE + (index < 0 ? character.charCodeAt(0) : 0x20 + index));
}

/** The Services for Macintosh spelling of the characters that NTFS and SMB forbid in files and streams. */
export function toPrivateUse(name: string): string {
  return name.replace(/[\x01-\x1f"*:<>?\\|]/g, privateUseFor);
}

export function fromPrivateUse(name: string): string {
  return name.replace(/[\uf001-\uf029]/g, (character) => {
    const code = character.charCodeAt(0) - PRIVATE_USE_BASE;
    return code < 0x20 ? String.fromCharCode(code) : PRIVATE_USE_PUNCTUATION.charAt(code - 0x20);
  });
}

/** A slash and a colon are one character to a Mac client: Finder shows the first, POSIX the second. */
export function escapeServerName(escapes: ServerEscapes, name: string): string {
  if (isEmulatorEscapes(escapes)) return escapeEmulatorName(escapes, name);
  const text = asUnicode(name);
  switch (escapes) {
    case 'netatalk2':
      return text.replace(/[/:]/g, ':2f').replace(/^\./, ':2e');
    case 'netatalk':
      return text.replaceAll('/', ':');
    // Clients ask for composed names, and Samba looks for exactly what they ask for.
    case 'samba':
      return toPrivateUse(text.normalize().replaceAll('/', ':')).replace(/[. ]$/, privateUseFor);
    case 'samba-native':
      return text.normalize().replaceAll('/', ':').replace(/[. ]$/, privateUseFor);
    default:
      return assertNever(escapes);
  }
}

function decodeColonEscapes(run: string): string {
  return decodeStoredText(Uint8Array.from(run.slice(1).split(':'), (digits) => parseInt(digits, 16)));
}

export function unescapeServerName(escapes: ServerEscapes, name: string): string {
  // Nothing on disk says which host an emulator's folder was spelled for, so the carrier keeps the name.
  if (isEmulatorEscapes(escapes)) return name;
  switch (escapes) {
    case 'netatalk2':
      // Only what a server would escape, so that `10:30 call` stays as it is.
      return name.replace(/^:2e|:2f|(?::[89a-f][0-9a-f])+/g, decodeColonEscapes);
    // The two can serve one folder, so a file's attributes do not say which of them named it.
    case 'netatalk':
    case 'samba':
    case 'samba-native':
      return fromPrivateUse(name);
    default:
      return assertNever(escapes);
  }
}

// How Basilisk II and SheepShaver expect a name to be spelled in their shared folder.
import { encodeName } from '../model/encodings';
import type { NameEncoding } from '../model/options';
import { decodeRawName, hasRawBytes } from '../model/text';

/** On Windows they use `%XX`. On other Unix systems than macOS, a name is the guest's own bytes, in its encoding. */
export type EmulatorEscapes = 'emulator:windows' | `emulator:${NameEncoding}`;

/** A `%` that already starts one of these escapes stays, so that a folder which works is not escaped twice. */
const ESCAPED_ON_WINDOWS = /[\x01-\x1f*?"<>|]|%(?![01][0-9A-F]|2[25A]|3[CEF]|7C)/g;

export function isEmulatorEscapes(escapes: string): escapes is EmulatorEscapes {
  return escapes.startsWith('emulator:');
}

/** A name that the guest's encoding cannot spell stays as it is. */
export function escapeEmulatorName(escapes: EmulatorEscapes, name: string): string {
  const spelling = escapes.slice('emulator:'.length) as 'windows' | NameEncoding;
  if (spelling === 'windows') {
    const hex = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase();
    return name.replace(ESCAPED_ON_WINDOWS, (character) => `%${hex(character).padStart(2, '0')}`);
  }
  const bytes = hasRawBytes(name) ? undefined : encodeName(name.normalize(), spelling);
  return bytes ? decodeRawName(bytes) : name;
}

// The name in a MacBinary or BinHex header. Neither format knows UTF-8, yet Twofork writes that where no
// classic encoding will do, and the wrapper's own name then shows it.
import { withoutPadding } from '../../../shared/formats/apple-file/entry-fields';
import { isAscii, NO_BYTES } from '../../../shared/model/bytes';
import { decodeClassicName, encodeName, encodingInFinderInfo } from '../../../shared/model/encodings';
import { finderInfoOf } from '../../../shared/model/file-info';
import type { Notice } from '../../../shared/model/job';
import { EntryId, type MacFile } from '../../../shared/model/mac-file';
import type { NameEncoding } from '../../../shared/model/options';
import { decodeMacRoman, decodeStrictUtf8, encodeRawName, hasRawBytes } from '../../../shared/model/text';
import { UNNAMED } from '../../../shared/naming/rule-set';

const EXTENSION = /(?<=.)\.[^.]{1,7}$/su;
/** What UTF-8 makes of a curly quote before an accented letter in Mac OS Roman, as in "d’écran". */
const MISREAD_QUOTE = /[a-z][\u0480-\u057f]|[\u0480-\u057f][a-z]/i;

/** Only letters beyond ASCII are compared, since the wrapper may have been numbered and the stored name shortened. */
function agrees(name: string, wrapperName: string): boolean {
  const whole = wrapperName.normalize();
  return [...name.normalize()].every((character) => character < '\x80' || whole.includes(character));
}

/** Without a `wrapperName`, as for bytes in memory, UTF-8 is taken wherever it makes sense. */
export function decodeWrappedName(
  { name: bytes, finderInfo }: { name: Uint8Array; finderInfo?: Uint8Array },
  encoding: NameEncoding,
  wrapperName?: string,
): { name: string; notices?: Notice[] } {
  const stored = withoutPadding(bytes);
  const stated = decodeClassicName(stored, encoding, encodingInFinderInfo(finderInfo));
  if (isAscii(stored)) return { name: stated };
  const utf8 = decodeStrictUtf8(stored);
  const mayBeUtf8 = utf8 !== undefined && !MISREAD_QUOTE.test(utf8);
  if (wrapperName === undefined) return { name: mayBeUtf8 && encoding === 'auto' ? utf8 : stated };
  // Twofork writes Mac OS Roman whatever script the Finder info states.
  const readings = [stated, utf8, encoding === 'auto' ? decodeMacRoman(stored) : undefined];
  const agreed = readings.find((name) => name !== undefined && agrees(name, wrapperName));
  if (agreed !== undefined || !mayBeUtf8 || encoding !== 'auto') return { name: agreed ?? stated };
  const message = `Its stored name reads "${utf8}" as UTF-8. If that is right, add --encoding utf-8.`;
  return { name: stated, notices: [{ code: 'note', message, remedy: { encoding: 'utf-8' } }] };
}

/** Mac OS Roman unless another encoding is asked for; UTF-8 for a name that would not read back from it. */
function spell(name: string, encoding: NameEncoding): Uint8Array {
  const bytes = hasRawBytes(name)
    ? undefined
    : encodeName(name, encoding === 'auto' ? 'mac-roman' : encoding);
  return bytes && decodeWrappedName({ name: bytes }, encoding).name === name ? bytes : encodeRawName(name);
}

/** The name's bytes. A long name loses whole characters from before its extension. */
export function classicName(file: MacFile, encoding: NameEncoding, maxBytes: number): Uint8Array {
  const stored = withoutPadding(file.entries.get(EntryId.realName) ?? NO_BYTES);
  // UTF-8, as from AppleSingle, is only a last resort.
  const isKept =
    decodeStrictUtf8(stored) === undefined &&
    decodeWrappedName({ name: stored, finderInfo: finderInfoOf(file) }, encoding, file.name).name ===
      file.name;
  if (isKept && stored.length <= maxBytes && !stored.includes(0)) return stored;

  const name = file.name.normalize().replaceAll('\0', '_') || UNNAMED;
  const extension = EXTENSION.exec(name)?.[0] ?? '';
  const stem = [...name.slice(0, name.length - extension.length)].slice(0, maxBytes);
  for (; ; stem.pop()) {
    const bytes = spell(stem.join('') + extension, encoding);
    if (bytes.length <= maxBytes) return bytes;
  }
}

// Adds to an old Macintosh font what Windows and browsers demand. Glyphs and hints keep their bytes.
import { joinBytes, uint16At, uint32At } from '../../model/bytes';
import { isForWindows, listSubtables, readGlyphs, withWindowsMap } from './character-map';
import { decodeNames, encodeNames, NameId, textOfNames, windowsName } from './names';
import { Platform, type ScriptDecoder, WindowsEncoding } from './platforms';
import { APPLE_TRUETYPE_VERSION, requiredTable, type Sfnt, TRUETYPE_VERSION, words } from './tables';
import { encodeWindowsMetrics, hasWindowsMetrics, MacStyle, macStyleOf } from './windows-metrics';

const POST_HEADER_LENGTH = 32;
/** Apple's versions 2.5 and 4 are read nowhere else. */
const PORTABLE_POST_VERSIONS = [0x10000, 0x20000, 0x30000];

function hasPortablePost({ tables }: Sfnt): boolean {
  const post = tables.get('post');
  return !!post && post.length >= POST_HEADER_LENGTH && PORTABLE_POST_VERSIONS.includes(uint32At(post, 0));
}

/** Version 3, which names no glyphs. */
function portablePost(font: Sfnt): Uint8Array {
  const old = font.tables.get('post');
  if (old && old.length >= POST_HEADER_LENGTH)
    return joinBytes([words([3, 0]), old.subarray(4, POST_HEADER_LENGTH)]);
  const em = uint16At(requiredTable(font, 'head', 54), 18);
  const underline = [Math.round(-em / 10), Math.round(em / 20)];
  return words([3, 0, 0, 0, ...underline, ...Array<number>(10).fill(0)]);
}

/** Windows installs no font that lacks one of the first six names. */
function completeNames(font: Sfnt, stated: Map<number, string>, fallback: string): Map<number, string> {
  const style = macStyleOf(font);
  const styleName = [style & MacStyle.bold && 'Bold', style & MacStyle.italic && 'Italic']
    .filter(Boolean)
    .join(' ');
  const family = stated.get(NameId.family) ?? fallback;
  const full = stated.get(NameId.full) ?? `${family} ${styleName}`.trim();
  const postScript = (stated.get(NameId.postScript) ?? full)
    .replace(/[^!-~]|[[\](){}<>/%]/g, '')
    .slice(0, 63);
  return new Map([
    [NameId.family, family],
    [NameId.style, styleName || 'Regular'],
    [NameId.unique, full],
    [NameId.full, full],
    [NameId.version, 'Version 1.0'],
    ...stated,
    [NameId.postScript, postScript || 'Untitled'],
  ]);
}

/** `added` names each addition in words, and is empty when the font needs none. */
export function completeFont(
  font: Sfnt,
  fallbackName: string,
  decoderOf: ScriptDecoder,
): { font: Sfnt; added: string[] } {
  const tables = new Map(font.tables);
  const added: string[] = [];
  const add = (tag: string, table: Uint8Array, what: string): void => {
    tables.set(tag, table);
    added.push(what);
  };

  const cmap = requiredTable(font, 'cmap', 4);
  const windowsMap = listSubtables(cmap).find(isForWindows);
  const read = readGlyphs(cmap, uint16At(requiredTable(font, 'maxp', 6), 4), decoderOf);
  const isSymbol = windowsMap ? windowsMap.encoding === WindowsEncoding.symbol : read.isSymbol;
  if (!windowsMap)
    add('cmap', withWindowsMap(cmap, read.glyphs, isSymbol), isSymbol ? 'a symbol map' : 'a Unicode map');

  const records = decodeNames(font.tables.get('name'));
  if (!records.some(({ platform, id }) => platform === Platform.windows && id === NameId.family)) {
    const encoding = isSymbol ? WindowsEncoding.symbol : WindowsEncoding.unicode;
    const names = completeNames(font, textOfNames(records, decoderOf), fallbackName);
    const kept = records.filter(({ platform }) => platform !== Platform.windows);
    const forWindows = [...names].map(([id, text]) => windowsName(id, encoding, text));
    add('name', encodeNames([...kept, ...forWindows]), 'Unicode names');
  }

  if (!hasWindowsMetrics(font))
    add('OS/2', encodeWindowsMetrics(font, read.glyphs, isSymbol), 'an OS/2 table');
  if (!hasPortablePost(font)) add('post', portablePost(font), 'a post table');
  if (font.version !== APPLE_TRUETYPE_VERSION) return { font: { ...font, tables }, added };
  return { font: { version: TRUETYPE_VERSION, tables }, added: [...added, 'the standard signature'] };
}

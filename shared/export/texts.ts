// Text files, their styles and pictures, and the strings of a resource fork.
import { CONTENT_LIMITS } from '../formats/content-limits';
import { Cursor } from '../formats/cursor';
import { isPlainText, PLAIN_TEXT } from '../formats/file-types/identify';
import { withLineFeeds } from '../formats/resource-fork/contents';
import type { Resource } from '../formats/resource-fork/resource';
import { encodeHtml } from '../formats/styled-text/html';
import { dataAddress } from '../formats/styled-text/markup';
import { isUtf8Text, romanToUtf8 } from '../formats/styled-text/roman';
import { decodeStyleRuns, type Span, spansOf, type StyleRun } from '../formats/styled-text/styl';
import { type ByteRange, rangeOf, readBytes, uint16At } from '../model/bytes';
import { decodeClassicName, encodingOfScript } from '../model/encodings';
import { joinRanges } from '../model/join-ranges';
import type { NameEncoding } from '../model/options';
import {
  type Converter,
  type Copy,
  type CopyOptions,
  dataCopy,
  isCopy,
  type Listed,
  listResource,
  orElse,
  readWhole,
  type Source,
} from './converter';
import { pictCopy } from './pictures';

/** `stored` is the encoding of classic text: the chosen one, or else UTF-8 or Mac OS Roman. */
export type TextForm = 'stored' | 'utf-8' | 'utf-16be' | 'utf-16le';

const MARKED_FORMS: Record<number, TextForm> = { 0xfeff: 'utf-16be', 0xfffe: 'utf-16le' };
const FILE_STYLE_ID = 128;
const FIRST_PICTURE_ID = 1000;
/** Text is decoded about this much at a time, since a string built by our tables is costly in memory. */
const PIECE_LENGTH = 64 * 1024;

const utf8 = new TextEncoder();

/** Decided once for all of a text, since a part of Mac OS Roman can be valid UTF-8. */
function encodingOf(bytes: Uint8Array, { options, statedEncoding }: Source): NameEncoding {
  if (options.encoding !== 'auto') return options.encoding;
  return isUtf8Text(bytes) ? 'utf-8' : (statedEncoding ?? 'mac-roman');
}

/** Unless an encoding is chosen, a run in a font of another script, such as Osaka, is in that script's. */
function decodeSpans(bytes: Uint8Array, runs: StyleRun[], source: Source): Span[] {
  const encoding = encodingOf(bytes, source);
  const followsFonts = source.options.encoding === 'auto' && encoding !== 'utf-8';
  return spansOf(bytes, runs, (part, script) =>
    decodeClassicName(part, (followsFonts && script > 0 && encodingOfScript(script)) || encoding),
  );
}

/** Cut after a byte that is whole in every encoding, and is not half of a line end. */
function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0, end: number; start < bytes.length; start = end) {
    end = Math.min(start + PIECE_LENGTH, bytes.length);
    while (end < bytes.length && ((bytes[end - 1] as number) >= 0x30 || bytes[end] === 0x0a)) end++;
    yield bytes.subarray(start, end);
  }
}

function encodeText(text: string, { lineEnd }: CopyOptions): ByteRange {
  const lines = withLineFeeds(text);
  return rangeOf(utf8.encode(lineEnd === '\n' ? lines : lines.replaceAll('\n', lineEnd)));
}

/** The Apple II's own programs set the top bit of every character, its line ends included. */
function withoutTopBits(bytes: Uint8Array, { creator }: Source): Uint8Array {
  const isAppleII = creator === 'pdos' && bytes.every((byte) => byte >= 0x80 || byte === 0);
  return isAppleII && bytes.includes(0x8d) ? bytes.map((byte) => byte & 0x7f) : bytes;
}

function recode(bytes: Uint8Array, given: TextForm, source: Source): ByteRange {
  const { options } = source;
  const form = MARKED_FORMS[uint16At(bytes, 0)] ?? given;
  if (form !== 'stored') return encodeText(new TextDecoder(form).decode(bytes), options);
  const encoding = encodingOf(bytes, source);
  if (encoding === 'mac-roman') return rangeOf(romanToUtf8(withoutTopBits(bytes, source), options.lineEnd));
  if (encoding === 'utf-8') return encodeText(new TextDecoder().decode(bytes), options);
  return joinRanges(
    Array.from(piecesOf(bytes), (piece) => encodeText(decodeClassicName(piece, encoding), options)),
  );
}

export function textCopy(data: ByteRange, form: TextForm, source: Source, stem: string): Copy {
  return { kind: 'text', stem, extension: '.txt', make: () => recode(readWhole(data), form, source) };
}

/** Broken styles cost only the page. */
function styledTextCopy(data: ByteRange, styles: Resource | undefined, source: Source, stem: string): Copy {
  const copy = textCopy(data, 'stored', source, stem);
  const runs = orElse(
    () => (styles ? decodeStyleRuns(readBytes(styles.data)) : []),
    () => [],
  );
  if (runs.every(({ script }) => script === 0)) return copy;
  const joined = (): string =>
    decodeSpans(readWhole(data), runs, source)
      .map(({ text }) => text)
      .join('');
  return { ...copy, make: () => encodeText(joined(), source.options) };
}

/** Mac OS X wrote `utxt` in its processor's byte order, often with no mark. Latin text shows which. */
export function utf16Form(data: ByteRange): TextForm {
  const bytes = readBytes(data, 0, Math.min(data.length, 256));
  const lean = bytes.reduce((sum, byte, at) => (byte === 0 ? sum + (at & 1 ? 1 : -1) : sum), 0);
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

/** A picture that cannot be drawn leaves a gap in the page, and a note. */
function picturesOf(source: Source): { pictures: (Copy | undefined)[]; notes: string[] } {
  const pictures: (Copy | undefined)[] = [];
  const notes: string[] = [];
  for (let id = FIRST_PICTURE_ID, found; (found = source.find('PICT', id)); id++) {
    const { data } = found;
    const copy = listResource(found, () => [pictCopy(data, source, '')]).find(isCopy);
    const isDrawn = copy?.kind === 'picture' && copy.extension !== '.tif';
    pictures.push(isDrawn ? copy : undefined);
    if (!isDrawn) notes.push(`The page lacks picture ${id}, which could not be drawn.`);
  }
  return { pictures, notes };
}

function pageCopy(
  data: ByteRange,
  styles: Resource | undefined,
  source: Source,
  stem: string,
  hasPictures = false,
): Copy {
  const runs = styles ? decodeStyleRuns(readBytes(styles.data)) : [];
  const { pictures, notes } = hasPictures ? picturesOf(source) : { pictures: [], notes: [] };
  const make = (): ByteRange => {
    const page = encodeHtml({
      title: stem,
      spans: decodeSpans(readWhole(data), runs, source),
      pictures: pictures.map((copy) => copy && dataAddress(readBytes(copy.make()), copy.extension)),
    });
    return encodeText(page, source.options);
  };
  return { kind: 'text', stem, extension: '.html', isSecondForm: true, notes, make };
}

function textFileCopies(source: Source): Listed[] {
  const { data, fileType } = source;
  const asStored = dataCopy({ ...source, format: PLAIN_TEXT }, 'text');
  if (data.length > CONTENT_LIMITS.fileBytes)
    return [{ ...asStored, notes: ['It is too long to convert, so it keeps its encoding and line ends.'] }];
  const { stem, extension } = asStored;
  if (fileType === 'utxt') return [{ ...textCopy(data, utf16Form(data), source, stem), extension }];
  const styles = source.find('styl', FILE_STYLE_ID);
  const plain = { ...styledTextCopy(data, styles, source, stem), extension };
  const shown = styles ?? source.find('PICT', FIRST_PICTURE_ID);
  if (!shown) return [plain];
  const pageStem = extension.toLowerCase() === '.txt' ? stem : source.name;
  return [plain, ...listResource(shown, () => [pageCopy(data, styles, source, pageStem, true)])];
}

function stringsCopy(cursor: Cursor, count: number, source: Source, stem: string): Copy[] {
  const strings = Array.from({ length: count }, () => cursor.pascal());
  const { options } = source;
  const text = (): string =>
    strings.map((bytes) => `${decodeClassicName(bytes, options.encoding)}\r\n`).join('');
  return count === 0
    ? []
    : [{ kind: 'text', stem, extension: '.txt', make: () => encodeText(text(), options) }];
}

export const texts: Converter = {
  file: (source) =>
    source.format && isPlainText(source.format) && source.data.length > 0
      ? textFileCopies(source)
      : undefined,
  resources: {
    TEXT({ id, data }, source, stem) {
      const styles = source.find('styl', id);
      const page = styles ? listResource(styles, () => [pageCopy(data, styles, source, stem)]) : [];
      return [styledTextCopy(data, styles, source, stem), ...page];
    },
    utf8: ({ data }, source, stem) => [textCopy(data, 'utf-8', source, stem)],
    utxt: ({ data }, source, stem) => [textCopy(data, utf16Form(data), source, stem)],
    'STR ': ({ data }, source, stem) => stringsCopy(new Cursor(readBytes(data)), 1, source, stem),
    'STR#'({ data }, source, stem) {
      const cursor = new Cursor(readBytes(data));
      return stringsCopy(cursor, cursor.uint16(), source, stem);
    },
  },
};

import { filetypename } from 'magic-bytes.js';
import { asciiText, type ByteRange, readBytes, readHead } from '../../model/bytes';
import { type FileType, typeByExtension } from './table';

const HEAD_LENGTH = 1024;
const latin1 = new TextDecoder('latin1');

/** The library knows more, but its other signatures are so short that old Mac documents match by chance. */
const TRUSTED = new Set(
  'gif jpg png webp tif tiff psd pdf rtf ps xml SVG doc cwk aiff wav avi mid mov mp4 mpg otf zip gz'.split(
    ' ',
  ),
);

/** What the library lacks, or tells too broadly. */
const SIGNATURES: [RegExp, string][] = [
  [/^%!PS-Adobe-\S+ EPSF|^\xc5\xd0\xd3\xc6/, '.eps'],
  [/^\{\\rtf/, '.rtf'],
  [/^\s*<(!doctype html|html[\s>])/i, '.html'],
  [/^\(This file must be converted with BinHex/m, '.hqx'],
  [/^SIT!.{6}rLau|^StuffIt \(c\)/s, '.sit'],
  [/^StuffIt!/, '.sitx'],
  [/^FORM.{4}AIFC/s, '.aifc'],
  [/^ID3[\x02-\x04]/, '.mp3'],
  [/^icns\0/, '.icns'],
  [/^\xfe[\x34\x37]\0[\0\x1c\x23]/, '.doc'],
  [/^.{4}BOBO/s, '.cwk'],
  [/^.{4}STAK\xff{4}/s, '.stak'],
  [/^.{522}\0\x11\x02\xff\x0c\0|^.{522}\x11\x01(\xa0..)*\x01\0\n/s, '.pct'],
];

/** Formats that others are built on, with those of the table that have the same signature. */
const BUILT_ON: Record<string, string[]> = {
  '.doc': ['.xls', '.ppt', '.pmd', '.wps'],
  '.zip': ['.docx', '.xlsx', '.pptx'],
  '.xml': ['.svg', '.html', '.webloc'],
  '.mp4': ['.m4a', '.mov'],
  '.ps': ['.eps'],
  '.gz': [],
  '.tif': [],
};

/** Undefined when the signature tells the format exactly. */
export function formatsBuiltOn({
  extensions: [extension = ''],
}: FileType): (FileType | undefined)[] | undefined {
  return BUILT_ON[extension]?.map(typeByExtension);
}

/** By the signature at the start of the data. */
export function typeByContent(data: ByteRange): FileType | undefined {
  const head = readHead(data, HEAD_LENGTH);
  const text = latin1.decode(head);
  const own = SIGNATURES.find(([signature]) => signature.test(text));
  if (own) return typeByExtension(own[1]);
  const names = filetypename(head).filter((name) => TRUSTED.has(name));
  // Four letters of plain text can spell a QuickTime atom's name, but not its length.
  const name = names.includes('mov') ? text < ' ' && 'mov' : names[0];
  return name ? typeByExtension(`.${name.toLowerCase()}`) : undefined;
}

/** Real text files have a stray control character here and there, such as Chicago's command key sign. */
const CONTROLS_IN_TEXT = 1 / 20;

/** With `isStrict`, no stray control character is allowed. */
export function readsAsText(data: ByteRange, isStrict: boolean): boolean {
  const head = readHead(data, HEAD_LENGTH);
  if (/^(\xfe\xff|\xff\xfe)/.test(asciiText(head.subarray(0, 2)))) return true;
  // Some formats only start as text. The middle is looked at, since padding often ends a real text.
  const middle =
    data.length > 2 * HEAD_LENGTH ? [readBytes(data, Math.floor(data.length / 2), HEAD_LENGTH)] : [];
  return [head, ...middle].every((sample) => {
    let controls = 0;
    for (const byte of sample) if (byte < 0x09 || (byte > 0x0d && byte < 0x20)) controls++;
    return sample.length > 0 && controls <= (isStrict ? 0 : Math.ceil(sample.length * CONTROLS_IN_TEXT));
  });
}

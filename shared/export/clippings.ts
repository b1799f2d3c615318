// Clippings and Internet locations. Each holds the same content in several flavours, and the best one is taken.
import { decodeFlavours, isPropertyList } from '../formats/clipping/property-list';
import { damaged } from '../formats/cursor';
import { asciiBytes, asciiText, type ByteRange, rangeOf, readHead } from '../model/bytes';
import { type Converter, type Copy, orElse, readWhole, type Source, stemOf } from './converter';
import { embeddedCopy, EMBEDDED_TYPES, pictCopy } from './pictures';
import { soundCopies } from './sounds';
import { textCopy, utf16Form } from './texts';

type Convert = (data: ByteRange, source: Source, stem: string) => Copy[];

const MAX_ADDRESS_BYTES = 64 * 1024;

/** Every byte that could start another line or key is percent-encoded, so the file holds only the address. */
const linkCopies: Convert = (data, _, stem) => {
  const address = asciiText(readHead(data, MAX_ADDRESS_BYTES))
    .replace(/^[\0- ]+/, '')
    .replace(/(?<![\0- ])[\0- ]+$/, '')
    .replace(/[^!-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
  if (address === '' || data.length > MAX_ADDRESS_BYTES) throw damaged('It holds no address.');
  const make = (): ByteRange => rangeOf(asciiBytes(`[InternetShortcut]\r\nURL=${address}\r\n`));
  return [{ kind: 'link', stem, extension: '.url', make }];
};

const unicodeCopies: Convert = (data, source, stem) => [textCopy(data, utf16Form(data), source, stem)];
const embeddedCopies: Convert = (data, _, stem) => [embeddedCopy(data, stem)];

const LINK: Record<string, Convert> = { 'url ': linkCopies };
const TEXT: Record<string, Convert> = {
  utf8: (data, source, stem) => [textCopy(data, 'utf-8', source, stem)],
  ut16: unicodeCopies,
  utxt: unicodeCopies,
  TEXT: (data, source, stem) => [textCopy(data, 'stored', source, stem)],
  'RTF ': embeddedCopies,
};
const PICTURE: Record<string, Convert> = {
  ...Object.fromEntries(EMBEDDED_TYPES.map((type) => [type, embeddedCopies])),
  PICT: (data, source, stem) => [pictCopy(data, source, stem)],
  'PDF ': embeddedCopies,
};
const SOUND: Record<string, Convert> = { 'snd ': (data, _, stem) => soundCopies(data, stem) };

/** The flavours that each type of file is about. Any other is taken only when it has none of them. */
const PREFERRED: Record<string, Record<string, Convert>> = {
  clpt: TEXT,
  clpp: PICTURE,
  clps: SOUND,
  ilht: { ...LINK, TEXT: linkCopies },
};

function flavoursOf({ data, dataIsFork, resources }: Source): Map<string, ByteRange> {
  const flavours = new Map(resources.filter(({ damaged }) => !damaged).map(({ type, data }) => [type, data]));
  if (dataIsFork || !isPropertyList(readHead(data, 256))) return flavours;
  const listed = orElse(
    () => decodeFlavours(readWhole(data)),
    (fault) => {
      if (flavours.size === 0) throw fault;
      return new Map<string, Uint8Array>();
    },
  );
  for (const [type, bytes] of listed) flavours.set(type, rangeOf(bytes));
  return flavours;
}

export const clippings: Converter = {
  file(source) {
    const { format, fileType, data, dataIsFork, resources } = source;
    const preferred = PREFERRED[format?.types[0] ?? ''];
    const isUntyped =
      (data.length === 0 || dataIsFork) &&
      ['', 'clpu'].includes(fileType) &&
      resources.some(({ type }) => type === 'drag');
    if (!preferred && !isUntyped) return undefined;
    const flavours = flavoursOf(source);
    for (const [type, convert] of [preferred ?? {}, LINK, SOUND, TEXT, PICTURE].flatMap(
      Object.entries<Convert>,
    )) {
      const content = flavours.get(type);
      if (content) return convert(content, source, stemOf(source));
    }
    return undefined;
  },
  resources: { 'url ': ({ data }, source, stem) => linkCopies(data, source, stem) },
};

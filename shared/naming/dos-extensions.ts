import type { NamedItem } from './rule-set';

/** Type codes whose first three letters are not the extension that PC programs know. */
const BY_TYPE = new Map(
  Object.entries({
    TEXT: 'TXT',
    ttro: 'TXT',
    utxt: 'TXT',
    PICT: 'PCT',
    JPEG: 'JPG',
    PNTG: 'MAC',
    '8BPS': 'PSD',
    MooV: 'MOV',
    MPEG: 'MPG',
    MPG3: 'MP3',
    'Mp3 ': 'MP3',
    'VfW ': 'AVI',
    ULAW: 'AU',
    WDBN: 'DOC',
    W6BN: 'DOC',
    W8BN: 'DOC',
    SLD3: 'PPT',
    SLD8: 'PPT',
    PACT: 'CPT',
    Gzip: 'GZ',
    dImg: 'IMG',
    rohd: 'IMG',
  }),
);

const SHORT_FORMS = new Map(Object.entries({ JPEG: 'JPG', MPEG: 'MPG', PICT: 'PCT', TEXT: 'TXT' }));

/** MS-DOS would run the first three, and the last marks a header. */
const MISLEADING = /^(?:COM|EXE|BAT|ADF)$/;

function extensionForContent({ kind, fileType = '', isText }: NamedItem): string {
  if (kind === 'folder') return '';
  const known = BY_TYPE.get(fileType);
  if (known) return known;
  if (isText) return 'TXT';
  const letters = fileType
    .replace(/[^A-Za-z0-9]/g, '')
    .slice(0, 3)
    .toUpperCase();
  return MISLEADING.test(letters) ? 'DAT' : letters;
}

/**
 * Splits an upper-case name into a stem and an extension of up to three characters, without its dot.
 * An extension that the name has already says more than a type code does: `main.c` is TEXT too.
 */
export function withDosExtension(name: string, item: NamedItem): [stem: string, extension: string] {
  const [, stem = name, own = ''] = /^(.+)\.([A-Z0-9_$~!#%&'(){}@^`-]{1,4})$/s.exec(name) ?? [];
  const fromContent = extensionForContent(item);
  const isVersionNumber = /^\d\d?$/.test(own);
  if (own === '' || (isVersionNumber && fromContent)) return [name, fromContent];
  return [stem, SHORT_FORMS.get(own) ?? own.slice(0, 3)];
}

/** Picks the generic icon. */
export type KindGroup =
  | 'folder'
  | 'application'
  | 'system'
  | 'text'
  | 'image'
  | 'sound'
  | 'movie'
  | 'font'
  | 'archive'
  | 'disk'
  | 'alias'
  | 'document';

export interface Kind {
  description: string;
  group: KindGroup;
}

/** Each description with its type codes, then its extensions, which start with a dot. */
const KINDS: Record<Exclude<KindGroup, 'folder'>, Record<string, string>> = {
  application: {
    Application: 'APPL',
    'Background application': 'appe',
    'Desk accessory': 'dfil|APPD',
    'MPW tool': 'MPST',
    'ProDOS 8 application': 'PSYS',
    'GS/OS application': 'PS16',
  },
  system: {
    'System extension': 'INIT',
    'Control panel': 'cdev|APPC',
    'Chooser extension': 'RDEV|PRER|PRES',
    'Control Strip module': 'sdev',
    'Shared library': 'shlb',
    Component: 'thng',
    'System file': 'ZSYS|zsys',
    Finder: 'FNDR',
    Preferences: 'pref',
    'Keyboard layout': 'kfil',
    'Resource file': 'rsrc|RSRC|.rsrc',
  },
  text: {
    'Text document': 'TEXT|.txt|.text|.md',
    'Read-only text document': 'ttro',
    'Unicode text document': 'utxt',
    'Text clipping': 'clpt|.textclipping',
    'Rich text document': 'RTF |.rtf',
    'Web page': '.html|.htm',
    'PDF document': 'PDF |.pdf',
    'Word document': 'WDBN|W6BN|W8BN|WXBN|.doc|.docx',
    'MacWrite document': 'WORD|MW2D',
    'AppleWorks document': 'CWWP',
  },
  image: {
    'PICT image': 'PICT|.pict|.pct',
    'MacPaint image': 'PNTG',
    'JPEG image': 'JPEG|.jpg|.jpeg',
    'GIF image': 'GIFf|.gif',
    'PNG image': 'PNGf|.png',
    'TIFF image': 'TIFF|.tif|.tiff',
    'SVG image': '.svg',
    'Photoshop image': '8BPS|.psd',
    'EPS image': 'EPSF|.eps',
    'Picture clipping': 'clpp',
    'Icon file': 'icns|.icns',
    'Folder icon': 'icon',
  },
  sound: {
    'System sound': 'sfil',
    'AIFF audio': 'AIFF|AIFC|.aif|.aiff',
    'WAVE audio': 'WAVE|.wav',
    'MP3 audio': 'MPG3|Mp3 |.mp3',
    'MIDI file': 'Midi|MIDI|.mid',
    'Sound Designer II audio': 'Sd2f',
  },
  movie: { 'QuickTime movie': 'MooV|.mov', 'MPEG movie': 'MPEG|.mpg|.mp4' },
  font: {
    'Font suitcase': 'FFIL',
    'PostScript font': 'LWFN',
    'Bitmap font': 'ffil',
    'TrueType font': 'tfil|sfnt|.ttf',
  },
  archive: {
    'StuffIt archive': 'SIT!|SITD|SIT5|SITX|.sit|.sitx',
    'Compact Pro archive': 'PACT|.cpt',
    'DiskDoubler archive': 'DDA2|DDAR',
    'Zip archive': 'ZIP |.zip',
    'Tar archive': 'TARF|.tar',
    'Gzip archive': 'Gzip|.gz|.tgz',
  },
  disk: { 'Disk image': 'dImg|dimg|rohd|devi|.dmg|.img|.iso|.dsk' },
  alias: {
    'Folder alias': 'fdrp',
    'Application alias': 'adrp',
    'Disk alias': 'hdsk',
    'Symbolic link': 'slnk',
  },
  document: {
    'HyperCard stack': 'STAK',
    'Excel workbook': 'XLS |XLS4|XLS5|XLS8|XLSX|.xls|.xlsx',
    'Compiled script': 'osas',
    'Binary file': 'BINA',
    'Unfinished Finder copy': 'brok|bzy ',
  },
};

const CREATORS = new Map([
  ['ttxt', 'SimpleText'],
  ['R*ch', 'BBEdit'],
  ['MSWD', 'Microsoft Word'],
  ['XCEL', 'Microsoft Excel'],
  ['MACA', 'MacWrite'],
  ['MPNT', 'MacPaint'],
  ['MDRW', 'MacDraw'],
  ['BOBO', 'AppleWorks'],
  ['WILD', 'HyperCard'],
  ['RSED', 'ResEdit'],
  ['MPS ', 'MPW Shell'],
  ['CWIE', 'CodeWarrior'],
  ['KAHL', 'THINK C'],
  ['8BIM', 'Photoshop'],
  ['ART5', 'Illustrator'],
  ['XPR3', 'QuarkXPress'],
  ['WPC2', 'WordPerfect'],
  ['TVOD', 'QuickTime Player'],
  ['SIT!', 'StuffIt'],
  ['dCpy', 'Disk Copy'],
  ['DMOV', 'Font/DA Mover'],
  ['pdos', 'ProDOS'],
]);

const BY_CODE = new Map<string, Kind>(
  Object.entries(KINDS).flatMap(([group, kinds]) =>
    Object.entries(kinds).flatMap(([description, codes]) =>
      codes.split('|').map((code) => [code, { description, group: group as KindGroup }] as const),
    ),
  ),
);

export interface KindClues {
  kind: 'file' | 'folder' | 'link';
  name: string;
  fileType?: string;
  creator?: string;
  isAlias?: boolean;
}

/** The type code decides, as on a Mac; then the creator, then the extension. */
export function kindOf({ kind, name, fileType = '', creator = '', isAlias }: KindClues): Kind {
  if (kind === 'folder') return { description: 'Folder', group: 'folder' };
  if (kind === 'link') return { description: 'Symbolic link', group: 'alias' };
  const byType = BY_CODE.get(fileType);
  if (isAlias && byType?.group !== 'alias') return { description: 'Alias', group: 'alias' };
  const program = CREATORS.get(creator);
  if (fileType === 'TEXT' && program) return { description: `${program} text document`, group: 'text' };
  if (byType) return byType;
  if (program) return { description: `${program} document`, group: 'document' };
  const extension = /\.[^.]+$/.exec(name)?.[0].toLowerCase() ?? '';
  return BY_CODE.get(extension) ?? { description: 'Document', group: 'document' };
}

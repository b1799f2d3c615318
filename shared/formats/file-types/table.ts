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

export interface FileType {
  description: string;
  group: KindGroup;
  /** Its type codes. The first is given to a file that has none. */
  types: string[];
  /** Lower case, with their dots. The first is given to a copy that has none of them. */
  extensions: string[];
  /** The program that a file with no creator is given to. */
  creator?: string;
}

/**
 * Each description with its codes: a type, an `.extension`, or `>` and the creator to guess. Where two rows
 * share a code, the first has it.
 */
const ROWS: Record<Exclude<KindGroup, 'folder'>, Record<string, string>> = {
  application: {
    Application: 'APPL',
    'Background application': 'appe',
    'Desk accessory': 'dfil|APPD|DFIL',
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
    'System file': 'ZSYS|zsys|gbly|ifil|BTFL|DTFL|jrnl',
    Driver: 'ndrv',
    Finder: 'FNDR',
    Preferences: 'pref',
    'Keyboard layout': 'kfil',
    'Resource file': 'rsrc|RSRC|.rsrc|>RSED',
  },
  text: {
    'Text document':
      'TEXT|>ttxt|.txt|.text|.md|.csv|.tsv|.tab|.log|.ini|.cfg|.conf|.json|.yaml|.yml|.tex|.bib|.css|.js|' +
      '.c|.h|.cp|.cc|.cpp|.hpp|.m|.p|.pas|.r|.a|.s|.asm|.f|.bas|.lisp|.java|.pl|.pm|.pod|.py|.rb|.php|.tcl|' +
      '.sh|.sql|.afm|.bdf|.vcf|.ics',
    'Read-only text document': 'ttro|.txt',
    'Unicode text document': 'utxt|.txt',
    'Text clipping': 'clpt|.textclipping|>drag',
    'Rich text document': 'RTF |.rtf|>MSWD',
    'Web page': 'TEXT|.html|.htm|.shtml|>MOSS',
    'XML document': 'TEXT|.xml|.plist|.xhtml|.xsl|.rss|>ttxt',
    'Mail message': 'TEXT|.eml|.mbox|>ttxt',
    'PDF document': 'PDF |.pdf|.ai|>CARO',
    'PostScript document': 'TEXT|.ps|.ai|.pfa|>vgrd',
    'Word document': 'W8BN|WDBN|W6BN|WTBN|W8TN|.doc|.dot|.mcw|>MSWD',
    'Word XML document': 'WXBN|.docx|>MSWD',
    'MacWrite document': 'WORD|MW2D|MWPd|.mw|.mcw|>MACA',
    'AppleWorks document': 'CWWP|CWSS|CWDB|CWGR|CWPT|CWPR|.cwk|>BOBO',
    'WordPerfect document': 'WPD3|WPD0|WPD1|WPD2|WPD4|WPPC|.wpd|>WPC2',
    'Microsoft Works document': 'AWWP|AWSS|AWDB|AWDR|.wps|>MSWK',
    'WriteNow document': 'nX^d|nX^2|.wn|>nX^n',
  },
  image: {
    'PICT image': 'PICT|.pct|.pict|.pic|>ttxt',
    'MacPaint image': 'PNTG|.mac|.pntg|.pnt|>MPNT',
    'JPEG image': 'JPEG|JFIF|.jpg|.jpeg|.jpe|.jfif|>ogle',
    'GIF image': 'GIFf|GIF |.gif|>ogle',
    'PNG image': 'PNGf|PNG |.png|>ogle',
    'TIFF image': 'TIFF|.tif|.tiff|>ogle',
    'BMP image': 'BMPf|BMP |BMPp|.bmp|>ogle',
    'Targa image': 'TPIC|.tga|>ogle',
    'SVG image': '.svg',
    'WebP image': '.webp',
    'Photoshop image': '8BPS|.psd|>8BIM',
    'EPS image': 'EPSF|.eps|.epsf|.ai|>vgrd',
    'MacDraw drawing': 'DRWG|dDoc|.drw|>MDRW',
    'Picture clipping': 'clpp|.pictclipping|>drag',
    'Icon file': 'icns|.icns',
    'Folder icon': 'icon',
  },
  sound: {
    'System sound': 'sfil',
    'Sound clipping': 'clps|.sndclipping|>drag',
    'AIFF audio': 'AIFF|.aif|.aiff|>TVOD',
    'AIFF-C audio': 'AIFC|.aifc|.aif|.aiff|>TVOD',
    'WAVE audio': 'WAVE|.wav|>TVOD',
    'MP3 audio': 'MPG3|Mp3 |MP3 |.mp3|>TVOD',
    'AAC audio': 'M4A |.m4a|>hook',
    'Sun audio': 'ULAW|.au|.snd|>TVOD',
    'MIDI file': 'Midi|MIDI|.mid|.midi|>TVOD',
    'Sound Designer II audio': 'Sd2f|.sd2|.sd2f|>Sd2a',
  },
  movie: {
    'QuickTime movie': 'MooV|.mov|.qt|.moov|>TVOD',
    'MPEG movie': 'MPEG|MPG |.mpg|.mpeg|>TVOD',
    'MPEG-4 movie': 'mpg4|.mp4|.m4v|>TVOD',
    'AVI movie': 'VfW |.avi|>TVOD',
    'Flash movie': 'SWFL|.swf|>SWF2',
  },
  font: {
    'Font suitcase': 'FFIL|.suit|>DMOV',
    'Data-fork font suitcase': '.dfont',
    'PostScript font': 'LWFN',
    'Bitmap font': 'ffil',
    'TrueType font': 'sfnt|tfil|.ttf',
    'OpenType font': '.otf',
  },
  archive: {
    'StuffIt archive': 'SIT!|SITD|SIT5|.sit|.sea|>SIT!',
    'StuffIt X archive': 'SITX|.sitx|>SIT!',
    'Compact Pro archive': 'PACT|.cpt|>CPCT',
    'DiskDoubler archive': 'DDA2|DDAR|.dd|>DDAP',
    'BinHex file': 'TEXT|.hqx|>SITx',
    'Zip archive': 'ZIP |.zip|.jar|>SITx',
    'Tar archive': 'TARF|.tar|>SITx',
    'Gzip archive': 'Gzip|.gz|.tgz|>SITx',
  },
  disk: {
    'Disk image': 'dImg|dimg|rohd|.img|.image|.dsk|.dc42|.smi|>dCpy',
    'Mac OS X disk image': 'devi|.dmg|.img|>ddsk',
    'CD image': 'GImg|.iso|.toast|.cdr|>CDr3',
  },
  alias: {
    'Folder alias': 'fdrp',
    'Application alias': 'adrp',
    'Disk alias': 'hdsk',
    'Symbolic link': 'slnk',
  },
  document: {
    'HyperCard stack': 'STAK|.stak|>WILD',
    'Excel workbook': 'XLS8|XLS |XLS3|XLS4|XLS5|XLW4|XLBN|.xls|.xlw|.xlt|>XCEL',
    'Excel XML workbook': 'XLSX|.xlsx|>XCEL',
    'PowerPoint presentation': 'SLD8|SLD3|SLDS|PPSS|.ppt|.pps|>PPT3',
    'PowerPoint XML presentation': 'PPTX|.pptx|>PPT3',
    'QuarkXPress document': 'XDOC|XPRJ|.qxd|.qxp|>XPR3',
    'PageMaker document': 'ALB6|ALB3|ALB4|ALB5|AB65|.pmd|.pm6|.p65|>ALD6',
    'InDesign document': 'IDd2|IDd3|IDd4|IDd5|.indd|>InDn',
    'FreeHand drawing': 'AGD3|AGD1|AGD2|AGD4|FHD2|FHD3|.fh|.fh8|>FH80',
    'FileMaker Pro 3 database': 'FMP3|.fp3|>FMP3',
    'FileMaker Pro 5 database': 'FMP5|.fp5|>FMP5',
    'FileMaker Pro 7 database': 'FMP7|.fp7|>FMP7',
    'Internet location':
      'ilht|ilft|ilma|ilfi|ilge|ilnw|ilaf|.webloc|.inetloc|.ftploc|.mailloc|.fileloc|.afploc|>MACS',
    'Compiled script': 'osas|.scpt|>ToyS',
    'Binary file': 'BINA',
    'Unfinished Finder copy': 'brok|bzy ',
  },
};

export const FILE_TYPES: readonly FileType[] = Object.entries(ROWS).flatMap(([group, rows]) =>
  Object.entries(rows).map(([description, row]) => {
    const codes = row.split('|');
    return {
      description,
      group: group as KindGroup,
      types: codes.filter((code) => !/^[.>]/.test(code)),
      extensions: codes.filter((code) => code.startsWith('.')),
      creator: codes.find((code) => code.startsWith('>'))?.slice(1),
    };
  }),
);

/** Each program's name, and the extension of its documents where their type code is not in the table. */
export const CREATORS: ReadonlyMap<string, { program: string; extension?: string }> = new Map(
  Object.entries({
    ttxt: { program: 'SimpleText' },
    'R*ch': { program: 'BBEdit' },
    MSWD: { program: 'Microsoft Word', extension: '.doc' },
    XCEL: { program: 'Microsoft Excel', extension: '.xls' },
    MACA: { program: 'MacWrite', extension: '.mw' },
    MPNT: { program: 'MacPaint' },
    MDRW: { program: 'MacDraw', extension: '.drw' },
    BOBO: { program: 'AppleWorks', extension: '.cwk' },
    WILD: { program: 'HyperCard' },
    RSED: { program: 'ResEdit' },
    'MPS ': { program: 'MPW Shell' },
    CWIE: { program: 'CodeWarrior' },
    KAHL: { program: 'THINK C' },
    '8BIM': { program: 'Photoshop' },
    ART5: { program: 'Illustrator' },
    XPR3: { program: 'QuarkXPress' },
    WPC2: { program: 'WordPerfect', extension: '.wpd' },
    TVOD: { program: 'QuickTime Player' },
    'SIT!': { program: 'StuffIt' },
    dCpy: { program: 'Disk Copy' },
    DMOV: { program: 'Font/DA Mover' },
    pdos: { program: 'ProDOS' },
  }),
);

// Reversed, so that the first row with a code has it.
const BY_CODE = new Map(
  [...FILE_TYPES]
    .reverse()
    .flatMap((row) => [...row.types, ...row.extensions].map((code) => [code, row] as const)),
);

export function typeByCode(fileType: string): FileType | undefined {
  return fileType.startsWith('.') ? undefined : BY_CODE.get(fileType);
}

/** In lower case, with its dot; empty for a name with none. */
export function extensionOf(name: string): string {
  return /(?<=.)\.[^.]+$/s.exec(name)?.[0].toLowerCase() ?? '';
}

export function typeByName(name: string): FileType | undefined {
  return typeByExtension(extensionOf(name));
}

export function typeByExtension(extension: string): FileType | undefined {
  return extension.startsWith('.') ? BY_CODE.get(extension) : undefined;
}

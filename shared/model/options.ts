import type { Generation } from './mac-file';

export { STORAGE_TITLES, TARGET_FAMILIES, TARGETS, targetsOf } from '../released/targets';

/** The id of a format that can be written. */
export type Target =
  | 'single'
  | 'double'
  | 'native'
  | 'netatalk2'
  | 'netatalk'
  | 'samba'
  | 'zip'
  | 'mime'
  | 'macbinary'
  | 'binhex'
  | (string & {});

/** How a file is stored now: the id of any format, or `plain`. */
export type Storage = Target | 'plain';

export const SIDECAR_STYLES = ['dot', 'percent', 'rsrc', 'prodos', 'msdos', 'macosx'] as const;
export type SidecarStyle = (typeof SIDECAR_STYLES)[number];

export const NAME_RULES = [
  'macos',
  'linux',
  'windows',
  'unix-8bit',
  'unix-ascii',
  'unix-alnum',
  'prodos',
  'msdos',
  'iso9660',
] as const;
export type NameRulesId = (typeof NAME_RULES)[number];

export const NAME_ENCODINGS = [
  'auto',
  'utf-8',
  'mac-roman',
  'mac-japanese',
  'mac-cyrillic',
  'mac-central-european',
  'mac-greek',
  'mac-turkish',
  'mac-icelandic',
  'mac-croatian',
  'mac-romanian',
  'mac-thai',
  'mac-korean',
  'mac-chinese-simplified',
  'mac-chinese-traditional',
] as const;
export type NameEncoding = (typeof NAME_ENCODINGS)[number];

export const CONFLICT_POLICIES = ['keep-both', 'skip', 'overwrite'] as const;
export const TOO_BIG_POLICIES = ['sidecar', 'fail'] as const;

export const VERSION_CONTROL_FOLDERS = ['.git', '.hg', '.svn'];

export const FOLDER_NAMES = ['volume', 'image'] as const;
export const PREFERENCES = ['newer', 'native', 'header'] as const;
export const NAME_SOURCES = ['stored', 'disk'] as const;
export const NAME_CODES = ['naps', 'punycode', 'percent'] as const;
export type NameCodeId = (typeof NAME_CODES)[number];

/** The settings of Samba's vfs_fruit that decide where a share keeps things. Each one's default comes first. */
export const FRUIT_VALUES = {
  metadata: ['netatalk', 'stream'],
  resource: ['file', 'xattr', 'stream'],
  encoding: ['private', 'native'],
} as const;
export type FruitSettings = { [Key in keyof typeof FRUIT_VALUES]?: (typeof FRUIT_VALUES)[Key][number] } & {
  /** The engine read them off the share's files, so a file that shows other settings is left as it is. */
  detected?: boolean;
  /** The engine found that it runs on a Synology, whose Samba does not use vfs_fruit's layout. */
  isOnSynology?: boolean;
};
export const TRUENAS_FRUIT: FruitSettings = { metadata: 'stream', resource: 'stream' };

export const MOST_JOBS = 64;

/** How files are read, by every command. A choice that is left out has its default. */
export interface ReadingChoices {
  /** Which wins where native attributes and a header disagree. The default is `newer`. */
  prefer?: (typeof PREFERENCES)[number];
  /** Which name an AppleSingle file goes by. The default is `stored`. */
  nameFrom?: (typeof NAME_SOURCES)[number];
  /** How names on disk are encoded. By default they are taken as they are. */
  decodeNames?: NameCodeId;
  /** Open disk images, tars and archives too. It implies `unpack`. */
  open?: boolean;
  /** Leave out what matches one of these, which are patterns as in a .gitignore file. */
  exclude?: string[];
  /** How many requests wait for the disk at once. By default that follows the delay that is measured. */
  jobs?: number;
}

export interface ConvertOptions extends ReadingChoices {
  to: Target;
  sidecar: SidecarStyle;
  names: NameRulesId | 'auto';
  header: Generation;
  encoding: NameEncoding;
  onConflict: (typeof CONFLICT_POLICIES)[number];
  ifTooBig: (typeof TOO_BIG_POLICIES)[number];
  /** Convert plain files too. */
  all: boolean;
  /** Write the carrier where the target has no place for something. */
  carry: boolean;
  allowLoss: boolean;
  /** Open zip, mail, MacBinary and BinHex files that lie inside folders. */
  unpack: boolean;
  salvage: boolean;
  /** Fill in a missing type and creator. A plain file that gets one becomes a Mac file. */
  guessTypes?: boolean;
  /** What a disk's folder is named after. The default is `volume`. */
  folderName?: (typeof FOLDER_NAMES)[number];
  /** Of a disk image that is written, such as `800k`. Left out, it is sized to fit. */
  diskSize?: string;
  volumeName?: string;
  /** The absolute path of a hard disk's image, whose drivers go into the new one. */
  driverFrom?: string;
  /** Attributes to leave out on purpose. */
  drop?: string[];
  /** Make the destination a BagIt bag, with the results as its payload. */
  bag?: boolean;
  /** An export also writes the pictures, sounds, fonts and strings of each resource fork. */
  resources?: boolean;
  /** Left out, an existing share keeps the form that it has. */
  fruit?: FruitSettings;
}

export const DEFAULT_OPTIONS: ConvertOptions = {
  to: 'double',
  sidecar: 'dot',
  names: 'auto',
  header: '2',
  encoding: 'auto',
  onConflict: 'keep-both',
  ifTooBig: 'sidecar',
  all: false,
  carry: true,
  allowLoss: false,
  unpack: false,
  salvage: false,
};

/** These are absent unless chosen, so that the requests and rules of earlier releases stay equal to today's. */
export const OPTIONAL_OPTIONS = [
  'prefer',
  'nameFrom',
  'decodeNames',
  'open',
  'exclude',
  'jobs',
  'drop',
  'bag',
  'resources',
  'guessTypes',
  'fruit',
  'folderName',
  'diskSize',
  'volumeName',
  'driverFrom',
] as const;

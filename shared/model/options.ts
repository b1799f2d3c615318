import type { Generation } from './mac-file';

export const TARGETS = [
  'single',
  'double',
  'native',
  'netatalk2',
  'netatalk',
  'samba',
  'zip',
  'mime',
  'macbinary',
  'binhex',
] as const;
export type Target = (typeof TARGETS)[number];

/** `wrapper`: one file that has to be opened to find the Mac files in it. */
export const TARGET_FAMILIES: Record<Target, 'main' | 'server' | 'wrapper'> = {
  single: 'main',
  double: 'main',
  native: 'main',
  netatalk2: 'server',
  netatalk: 'server',
  samba: 'server',
  zip: 'wrapper',
  mime: 'wrapper',
  macbinary: 'wrapper',
  binhex: 'wrapper',
};

export function targetsOf(family: (typeof TARGET_FAMILIES)[Target]): Target[] {
  return TARGETS.filter((target) => TARGET_FAMILIES[target] === family);
}

/** How a file is stored now. */
export type Storage = Target | 'plain';

export const STORAGE_TITLES: Record<Storage, string> = {
  single: 'AppleSingle',
  double: 'AppleDouble',
  native: 'Native',
  netatalk2: 'Netatalk 2',
  netatalk: 'Netatalk',
  samba: 'Samba',
  zip: 'Zip',
  mime: 'Mail',
  macbinary: 'MacBinary',
  binhex: 'BinHex',
  plain: 'Plain',
};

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

export interface ConvertOptions {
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

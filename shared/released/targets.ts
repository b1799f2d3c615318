/** @deprecated The first release's targets. main/stores/formats.ts lists today's. */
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

type Target = (typeof TARGETS)[number] | (string & {});

/** @deprecated Each format's description has its family. */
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

/** @deprecated Each format's description has its family. */
export function targetsOf(family: (typeof TARGET_FAMILIES)[Target]): Target[] {
  return TARGETS.filter((target) => TARGET_FAMILIES[target] === family);
}

/** @deprecated Each format's description has its title. */
export const STORAGE_TITLES: Record<Target | 'plain', string> = {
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

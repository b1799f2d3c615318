import type { ConvertOptions, NameCodeId, NameEncoding } from '../../shared/model/options';

export const HEADER_LABELS: Record<ConvertOptions['header'], string> = {
  '2': 'Version 2 (current)',
  '1': 'Version 1 (A/UX, GS/OS)',
  draft: '1987 draft',
};

export const ENCODING_LABELS: Record<NameEncoding, string> = {
  auto: 'Automatic',
  'utf-8': 'UTF-8',
  'mac-roman': 'Mac Roman',
  'mac-japanese': 'Mac Japanese',
  'mac-cyrillic': 'Mac Cyrillic',
  'mac-central-european': 'Mac Central European',
  'mac-greek': 'Mac Greek',
  'mac-turkish': 'Mac Turkish',
  'mac-icelandic': 'Mac Icelandic',
  'mac-croatian': 'Mac Croatian',
  'mac-romanian': 'Mac Romanian',
  'mac-thai': 'Mac Thai',
  'mac-korean': 'Mac Korean',
  'mac-chinese-simplified': 'Mac Simplified Chinese',
  'mac-chinese-traditional': 'Mac Traditional Chinese',
};

export const CONFLICT_LABELS: Record<ConvertOptions['onConflict'], string> = {
  'keep-both': 'Keep both',
  skip: 'Skip the file',
  overwrite: 'Overwrite it',
};

export const TOO_BIG_LABELS: Record<ConvertOptions['ifTooBig'], string> = {
  sidecar: 'Put the rest in a ._ file',
  fail: 'Refuse the file',
};

export const NAME_CODE_LABELS: Record<NameCodeId | 'none', string> = {
  none: 'Take names as they are',
  naps: 'Decode Apple II types, NAME#TTAAAA',
  punycode: 'Decode ScummVM’s xn-- names',
  percent: 'Decode %XX escapes',
};

export const NAME_SOURCE_LABELS: Record<NonNullable<ConvertOptions['nameFrom']>, string> = {
  stored: 'Use the name stored inside it',
  disk: 'Use its name on disk',
};

export const PREFERENCE_LABELS: Record<NonNullable<ConvertOptions['prefer']>, string> = {
  newer: 'The newer wins',
  native: 'Native attributes win',
  header: 'The ._ file wins',
};

export const FOLDER_NAME_LABELS: Record<NonNullable<ConvertOptions['folderName']>, string> = {
  volume: 'Its volume',
  image: 'Its image file',
};

/** The options that messages speak of, by their flags on the command line. */
export const OPTION_LABELS = {
  open: 'Open disk images, tars and StuffIt archives',
  unpack: 'Open archives inside folders',
  salvage: 'Salvage damaged files',
  encoding: 'Encoding of stored names',
  'decode-names': 'Codes in names on disk',
  'name-from': 'If a file has two names',
  prefer: 'If two copies disagree',
  all: 'Convert plain files too',
  'allow-loss': 'Replace originals even if something is lost',
  drop: 'Attributes to leave out',
  exclude: 'Files to leave out',
  fruit: 'Samba share',
  'folder-name': 'Name a disk’s folder after',
  'guess-types': 'Guess missing types',
  'disk-size': 'Disk size',
  'volume-name': 'Volume name',
  'driver-from': 'Driver from',
  resources: 'Every resource too',
};

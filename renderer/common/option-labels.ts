import type { ConvertOptions, NameEncoding, Target } from '../../shared/model/options';

export const TARGET_HINTS: Record<Target, string> = {
  single: 'One .as file that holds everything. Safe to send or store anywhere.',
  double: 'The plain file, with its Mac details in a small companion file.',
  native: 'One ordinary file, with its Mac details in extended attributes.',
  netatalk2: 'For a Netatalk 2 share: details in .AppleDouble folders.',
  netatalk: 'For a Netatalk 3 or 4 share.',
  samba: 'For a Samba share that uses vfs_fruit.',
  zip: 'A zip archive as the Finder makes it.',
  mime: 'A mail message with the file attached (MacMIME).',
  macbinary: 'One .bin file, for classic Mac OS and emulators.',
  binhex: 'One .hqx text file, for classic Mac OS and emulators.',
};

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

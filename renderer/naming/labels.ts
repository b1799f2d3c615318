import type { NameRulesId, SidecarStyle } from '../../shared/model/options';

interface Label {
  title: string;
  hint: string;
}

export const RULE_LABELS: Record<NameRulesId, Label> = {
  macos: { title: 'macOS', hint: 'APFS and HFS+' },
  linux: { title: 'Linux', hint: 'Almost any name, up to 255 bytes' },
  windows: { title: 'Windows', hint: 'Also FAT and exFAT drives' },
  'unix-8bit': { title: 'Unix, 8-bit', hint: 'Escapes only / and %' },
  'unix-ascii': { title: 'Unix, ASCII', hint: 'Escapes accents too' },
  'unix-alnum': { title: 'Unix, letters and digits', hint: 'Escapes spaces and punctuation too' },
  prodos: { title: 'ProDOS', hint: 'Apple II: 15 characters' },
  msdos: { title: 'MS-DOS', hint: '8 characters and an extension' },
  iso9660: { title: 'ISO 9660', hint: 'CD-ROM: 30 characters' },
};

export const SIDECAR_LABELS: Record<SidecarStyle, Label> = {
  dot: { title: 'Hidden, as macOS does', hint: 'A Mac joins the two by itself' },
  macosx: { title: 'In a __MACOSX folder', hint: 'As in the Finder’s zip archives' },
  rsrc: { title: 'Visible, ending in .rsrc', hint: 'As The Unarchiver does' },
  percent: { title: 'Starting with %', hint: 'For A/UX and Executor' },
  prodos: { title: 'Starting with R.', hint: 'For ProDOS' },
  msdos: { title: 'Ending in .ADF', hint: 'For MS-DOS' },
};

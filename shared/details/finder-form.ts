// The window's form for type, creator, flags and label, and the edit that it stands for.
import { FILE_TYPES, type KindGroup } from '../formats/file-types/table';
import { hexOf } from '../model/bytes';
import { TwoforkError } from '../model/errors';
import type { FinderEdit, FinderFlag } from '../model/finder-edit';
import { FINDER_FLAGS } from '../model/finder-info';
import { parseProdosType, prodosDescription, prodosTypeInWords } from '../model/prodos-types';
import { encodeMacRoman } from '../model/text';
import type { FileDescription } from './description';
import { ownProdosType } from './wording';

/** What is undefined stays as each file has it. */
export interface FinderForm {
  system: 'mac' | 'prodos';
  type?: string;
  /** For ProDOS, the auxiliary type. */
  creator?: string;
  flags: Partial<Record<FinderFlag, boolean>>;
  label?: FinderEdit['label'];
  guess: boolean;
}

export type CommonKind = Pick<FinderForm, 'system' | 'type' | 'creator'> & { title: string };

/** Which file a row stands for. `finished`: its output once the list has converted it, and else its original. */
export const EDITED_SIDES = ['original', 'output', 'finished'] as const;
export type EditedSide = (typeof EDITED_SIDES)[number];

/** How an edit of some rows went. */
export interface EditOutcome {
  changed: number;
  unchanged: number;
  failed: number;
  /** The first few. */
  failures: { name: string; message: string }[];
  batch?: string;
}

export function memberRefusal(container: string, isOutput: boolean): string {
  const advice = isOutput
    ? 'Edit the original, and convert it again.'
    : 'Convert it to AppleDouble first, then choose Converted and edit that.';
  return `It is inside “${container}”, which is not changed in place. ${advice}`;
}

export const FLAG_NAMES = Object.keys(FINDER_FLAGS) as FinderFlag[];

const GROUP_TITLES: Partial<Record<KindGroup, string>> = {
  text: 'Text',
  document: 'Documents',
  image: 'Pictures',
  sound: 'Sounds',
  movie: 'Movies',
  font: 'Fonts',
  archive: 'Archives',
  disk: 'Disk images',
  application: 'Programs',
};

function macKinds(wanted: string): CommonKind[] {
  return FILE_TYPES.flatMap(({ group, description: title, types: [type], creator }) =>
    group === wanted && type ? { system: 'mac', title, type, creator } : [],
  );
}

function prodosKinds(): CommonKind[] {
  return Array.from({ length: 256 }, (_, fileType) => ({ fileType })).flatMap((number) => {
    const [title, { fileType: type }] = [prodosDescription(number), prodosTypeInWords(number)];
    return title ? { system: 'prodos', title, type } : [];
  });
}

/** By the title of their group. */
export const COMMON_KINDS: Record<string, CommonKind[]> = {
  ...Object.fromEntries(Object.entries(GROUP_TITLES).map(([group, title]) => [title, macKinds(group)])),
  'Apple II': prodosKinds(),
};

/** A code with a control character cannot be typed, so it is given in hex. */
function typable(code: string | null): string {
  const bytes = code && /\p{Cc}/u.test(code) ? encodeMacRoman(code) : undefined;
  return bytes ? `0x${hexOf(bytes).toUpperCase()}` : (code ?? '');
}

/** Without a file, the form for a selection, which changes nothing yet. */
export function formOf(file?: FileDescription): FinderForm {
  if (!file) return { system: 'mac', flags: {}, guess: false };
  const prodos = ownProdosType(file);
  const codes = prodos
    ? { system: 'prodos' as const, type: prodos.fileType, creator: prodos.auxType ?? '' }
    : { system: 'mac' as const, type: typable(file.fileType), creator: typable(file.creator) };
  const flags = Object.fromEntries(FLAG_NAMES.map((flag) => [flag, file.flags.includes(flag)]));
  return { ...codes, flags, label: file.label, guess: false };
}

function prodosEdit(type: string | undefined, auxType: string | undefined): FinderEdit {
  const typed = type?.trim().toUpperCase();
  if (typed !== undefined && parseProdosType(typed) === undefined)
    throw new TwoforkError('unsupported', `"${typed}" is no ProDOS type.`, 'Give one such as S16 or $B3.');
  return { type: typed, auxType: auxType === undefined ? undefined : auxType.trim() || '0' };
}

/** Only what differs from `before`. Undefined when nothing does. */
export function editOf(before: FinderForm, after: FinderForm): FinderEdit | undefined {
  const ifChanged = (field: 'type' | 'creator'): string | undefined =>
    after.system === before.system && after[field] === before[field] ? undefined : after[field];
  const [type, creator] = [ifChanged('type'), ifChanged('creator')];
  const flags = Object.entries(after.flags).filter(
    ([flag, isOn]) => isOn !== before.flags[flag as FinderFlag],
  );
  const edit: FinderEdit = {
    // Padded, or a Mac type such as "BIN" would be taken for ProDOS's.
    ...(after.system === 'mac' ? { type: type && type.padEnd(4), creator } : prodosEdit(type, creator)),
    flags: flags.length > 0 ? Object.fromEntries(flags) : undefined,
    label: after.label === before.label ? undefined : after.label,
    guess: after.guess || undefined,
  };
  return Object.values(edit).some((value) => value !== undefined) ? edit : undefined;
}

import type { FileDescription, Selection } from '../../shared/details/description';
import { capitalised, entryNumber, type Fact, fieldFacts } from '../../shared/details/wording';
import { FINDER_INFO_LENGTH } from '../../shared/model/finder-info';
import { EntryId } from '../../shared/model/mac-file';
import { counted } from '../../shared/model/text';
import { formatCount } from '../common/wording';

/** One line of the Entries tab, and one block of the picture above it. */
export interface Region {
  title: string;
  subtitle: string;
  offset: number | null;
  length: number;
  selection: Selection;
  /** A CSS background. */
  swatch: string;
  damaged: boolean;
  facts: Fact[];
  isIcon: boolean;
}

const ATTRIBUTE_BLOCK: Fact = ['', 'After its first 32 bytes comes the room for extended attributes.'];
const HEADER_SWATCH = '#7b8494';
const HOLE_SWATCH = 'repeating-linear-gradient(135deg, #8b93a1 0 1px, transparent 1px 4px)';
const OTHER_SWATCH = '#b0764a';
const ENTRY_SWATCHES: Record<number, string> = {
  [EntryId.dataFork]: '#3b7bea',
  [EntryId.resourceFork]: '#9a63dd',
  [EntryId.realName]: '#2fa56b',
  [EntryId.comment]: '#9aa82f',
  [EntryId.icon]: '#d863a8',
  [EntryId.fileInfo]: '#2aa5b5',
  [EntryId.dates]: '#2aa5b5',
  [EntryId.finderInfo]: '#e3a02b',
};

function region(
  title: string,
  offset: number | null,
  length: number,
  selection: Selection,
  swatch: string,
): Region {
  const place = offset === null ? '' : ` at offset ${formatCount(offset)}`;
  const subtitle = counted(length, 'byte') + place;
  return { title, subtitle, offset, length, selection, swatch, damaged: false, facts: [], isIcon: false };
}

function entryRegions(file: FileDescription, part: number | null): Region[] {
  const path = file.parts[part ?? -1]?.path;
  return file.entries.flatMap((entry, index) => {
    if (entry.part !== part) return [];
    const { id, name, offset, length, fields } = entry;
    const holdsAttributes =
      id === EntryId.finderInfo && length > FINDER_INFO_LENGTH && file.homeSystem === 'Mac OS X';
    const base = region(
      capitalised(name),
      offset,
      length,
      { of: 'entry', index },
      ENTRY_SWATCHES[id] ?? OTHER_SWATCH,
    );
    return {
      ...base,
      subtitle: `Entry ${entryNumber(id)} · ${base.subtitle}`,
      damaged: file.damage.some((fault) => fault.entryId === id && (part === null || fault.path === path)),
      facts: [...fieldFacts(fields), ...(holdsAttributes ? [ATTRIBUTE_BLOCK] : [])],
      isIcon: length > 0 && (id === EntryId.icon || id === EntryId.colourIcon),
    };
  });
}

/** Everything in one AppleSingle file or header, in the order of its bytes. */
export function partRegions(file: FileDescription, part: number): Region[] {
  const { headerLength = 0, holes = [], path } = file.parts[part] ?? {};
  const header = region(
    'Header and table of entries',
    0,
    headerLength,
    { of: 'header', index: part },
    HEADER_SWATCH,
  );
  header.damaged = file.damage.some(
    (fault) => fault.path === path && fault.entryId === null && fault.offset !== null,
  );
  const unused = holes.map(({ offset, length }, index) =>
    region('Unused', offset, length, { of: 'hole', part, index }, HOLE_SWATCH),
  );
  return [header, ...entryRegions(file, part), ...unused].sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0));
}

/** The forks and entries that no table lists: a pair's data file, and what is kept in attributes. */
export function looseRegions(file: FileDescription): Region[] {
  const forks = (['dataFork', 'resourceFork'] as const).flatMap((of) => {
    const id = EntryId[of];
    const { length } = file[of];
    if (length === 0 || file.entries.some((entry) => entry.id === id && entry.length >= length)) return [];
    const title = of === 'dataFork' ? 'Data fork' : 'Resource fork';
    const damaged = file.damage.some((fault) => fault.entryId === id);
    return { ...region(title, null, length, { of }, ENTRY_SWATCHES[id] ?? OTHER_SWATCH), damaged };
  });
  return [...forks, ...entryRegions(file, null)];
}

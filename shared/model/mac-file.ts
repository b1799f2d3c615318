import { type ByteRange, EMPTY_RANGE } from './bytes';

export { holdsNothing } from '../released/holds-nothing';

export const EntryId = {
  dataFork: 1,
  resourceFork: 2,
  realName: 3,
  comment: 4,
  icon: 5,
  colourIcon: 6,
  fileInfo: 7,
  dates: 8,
  finderInfo: 9,
  macintoshInfo: 10,
  prodosInfo: 11,
  msdosInfo: 12,
  afpShortName: 13,
  afpInfo: 14,
  afpDirectoryId: 15,
  dataPathname: 100,
} as const;

export const FINDER_INFO_ATTRIBUTE = 'com.apple.FinderInfo';
export const RESOURCE_FORK_ATTRIBUTE = 'com.apple.ResourceFork';
export const CARRIER_ATTRIBUTE = 'org.twofork.entries';

export const GENERATIONS = ['2', '1', 'draft'] as const;
export type Generation = (typeof GENERATIONS)[number];

/** Says how to read entries 7 and 8, whose layouts depend on the generation and the home system. */
export interface Dialect {
  generation: Generation;
  /** As stored, less padding: `Macintosh`, `pdos`. Empty in version 2, except for `EXECUTOR`. */
  home: string;
}

export const VERSION_2: Dialect = { generation: '2', home: '' };

/** Version 2 as the Executor emulator writes it, with dates that count from 1904. */
export const EXECUTOR: Dialect = { generation: '2', home: 'Executor' };

export function isExecutor({ generation, home }: Dialect): boolean {
  return generation === EXECUTOR.generation && home === EXECUTOR.home;
}

/** What a Macintosh file has besides its name and its data. */
export interface MacMetadata {
  resourceFork: ByteRange;
  /** The raw bytes of every other entry, by id. Entry 9 holds no ATTR block. */
  entries: Map<number, Uint8Array>;
  /** Extended attributes by their macOS name, less Finder info and the resource fork. */
  attributes: Map<string, Uint8Array>;
  dialect: Dialect;
}

/** Every reader yields one of these and every writer takes one. */
export interface MacFile extends MacMetadata {
  kind: 'file' | 'folder';
  /** The name the file should have, before any file system's rules. Untrusted. */
  name: string;
  dataFork: ByteRange;
  /** Unix time. */
  modifiedMs: number;
  /** An ordinary file or folder: it came with no Mac metadata, not even an empty header. */
  plain: boolean;
}

export function emptyMetadata(): MacMetadata {
  return { resourceFork: EMPTY_RANGE, entries: new Map(), attributes: new Map(), dialect: VERSION_2 };
}

/** A copy whose maps can be changed without touching the original. */
export function copyMetadata(metadata: MacMetadata): MacMetadata {
  return {
    resourceFork: metadata.resourceFork,
    entries: new Map(metadata.entries),
    attributes: new Map(metadata.attributes),
    dialect: metadata.dialect,
  };
}

const ENTRY_NAMES: Record<number, string> = {
  1: 'data fork',
  2: 'resource fork',
  3: 'real name',
  4: 'comment',
  5: 'icon',
  6: 'colour icon',
  7: 'file info',
  8: 'dates',
  9: 'Finder info',
  10: 'Macintosh info',
  11: 'ProDOS info',
  12: 'MS-DOS info',
  13: 'AFP short name',
  14: 'AFP info',
  15: 'AFP directory id',
  100: 'data pathname',
};

export function entryName(id: number): string {
  return ENTRY_NAMES[id] ?? (id >= 0x80000000 ? 'private' : 'unknown');
}

/** For messages: `entry 2 (resource fork)`. */
export function entryLabel(id: number): string {
  return `entry ${id > 0xffff ? `0x${id.toString(16).toUpperCase()}` : id} (${entryName(id)})`;
}

import type { Times } from '../../../platform/times';
import type { ItemChanges } from './entry';

export const JOURNAL_SUFFIX = '.jsonl';
export const SAVED_SUFFIX = '.attributes';

/** A group's sequence number and an entry's place in it. */
export type EntryKey = `${number}.${number}`;

export type EntryState = 'open' | 'done' | 'failed' | 'undoing' | 'undone';

export interface JournalEntry extends ItemChanges {
  key: EntryKey;
  state: EntryState;
}

export type JournalRecord =
  /** Temporary files may lie in these folders. */
  | { type: 'staging'; folders: string[] }
  /** The times to give these folders back: `times` after a crash, `before` after an undo. */
  | { type: 'times' | 'before'; folders: [path: string, times: Times][] }
  | { type: 'commit'; sequence: number; entries: ItemChanges[] }
  /** `failed` were taken back; `open` could not be; the rest are finished. */
  | { type: 'done'; sequence: number; failed: number[]; open: number[] }
  /** What recovery or undo made of these entries. */
  | { type: 'settled'; state: EntryState; keys: EntryKey[] }
  /** These stand in for earlier entries with the same keys. Beside kept originals, `place` is where they lay. */
  | { type: 'entries'; entries: JournalEntry[]; place?: string };

/** The entry with this place in a group, before any of its steps. */
export function openEntry(entry: ItemChanges, sequence: number, at: number): JournalEntry {
  return { ...entry, key: `${sequence}.${at}`, state: 'open' };
}

export const isUnsettled = ({ state }: JournalEntry): boolean => state === 'open' || state === 'undoing';

/** Its originals, if it has any, are not known to be back in their places. */
export const isStanding = ({ state }: JournalEntry): boolean => state !== 'failed' && state !== 'undone';

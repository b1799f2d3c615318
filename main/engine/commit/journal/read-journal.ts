import { namesIn } from '../../../platform/files';
import type { Times } from '../../../platform/times';
import { childPath } from '../../paths';
import { openEntry, type EntryKey, JOURNAL_SUFFIX, type JournalEntry, type JournalRecord } from './entry';
import { readLines } from './json-lines';

export interface JournalContents {
  /** In the order in which they were committed. */
  entries: JournalEntry[];
  staging: Set<string>;
  /** Of the last run only. */
  times: Map<string, Times>;
  /** The times that folders had before a batch of copies wrote in them. */
  before?: Map<string, Times>;
  /** The number that the next run takes. */
  nextRun: number;
}

const runOf = (name: string): number => Number.parseInt(name, 10);

/** In the order of their runs. */
export function journalFilesIn(folder: string): string[] {
  const names = namesIn(folder).filter((name) => name.endsWith(JOURNAL_SUFFIX) && runOf(name) >= 0);
  return names.sort((a, b) => runOf(a) - runOf(b));
}

/** Entries by group. One whose record is lost leaves a gap. */
class Groups {
  private readonly groups = new Map<number, JournalEntry[]>();

  of(sequence: number): JournalEntry[] {
    if (!this.groups.has(sequence)) this.groups.set(sequence, []);
    return this.groups.get(sequence) ?? [];
  }

  private slot(key: EntryKey): [group: JournalEntry[], at: number] {
    const [sequence = 0, at = 0] = key.split('.').map(Number);
    return [this.of(sequence), at];
  }

  get(key: EntryKey): JournalEntry | undefined {
    const [group, at] = this.slot(key);
    return group[at];
  }

  readonly put = (entry: JournalEntry): void => {
    const [group, at] = this.slot(entry.key);
    group[at] = entry;
  };

  inOrder(): JournalEntry[] {
    return [...this.groups].sort(([a], [b]) => a - b).flatMap(([, entries]) => entries);
  }
}

function applyToEntries(record: JournalRecord, groups: Groups): void {
  if (record.type === 'entries') record.entries.forEach(groups.put);
  else if (record.type === 'commit') {
    record.entries.forEach((entry, at) => groups.put(openEntry(entry, record.sequence, at)));
  } else if (record.type === 'done') {
    groups.of(record.sequence).forEach((entry, at) => {
      if (!record.open.includes(at)) entry.state = record.failed.includes(at) ? 'failed' : 'done';
    });
  } else if (record.type === 'settled') {
    for (const entry of record.keys.flatMap((key) => groups.get(key) ?? [])) entry.state = record.state;
  }
}

/** `described` are the entries that lie beside the kept originals. They fill in for records that are lost. */
export function readJournal(folder: string, described: readonly JournalEntry[] = []): JournalContents {
  const files = journalFilesIn(folder);
  const lastRun = runOf(files.at(-1) ?? '0');
  const groups = new Groups();
  described.forEach(groups.put);
  const staging = new Set<string>();
  const times = new Map<string, Times>();
  const before = new Map<string, Times>();

  for (const file of files) {
    for (const record of readLines(childPath(folder, file)) as Iterable<JournalRecord>) {
      if (record.type === 'staging') for (const path of record.folders) staging.add(path);
      else if (record.type === 'times' && runOf(file) === lastRun) {
        for (const [path, noted] of record.folders) times.set(path, noted);
      } else if (record.type === 'before') {
        for (const [path, noted] of record.folders) {
          // Another thread may have written in the folder first.
          const other = before.get(path);
          if (!other || BigInt(noted.modified) < BigInt(other.modified)) before.set(path, noted);
        }
      } else applyToEntries(record, groups);
    }
  }
  return { entries: groups.inOrder(), staging, times, before, nextRun: lastRun + 1 };
}

// A batch's journal: one file of JSON lines for each thread, written before the steps that it describes.
import fs from 'node:fs';
import { join } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import { platform } from '../../platform/current';
import { readFully, writeFully, writeRange } from '../../platform/files';
import type { Times } from '../../platform/times';
import type { Entry, LoadSaved, SavedAttribute } from '../commit/steps';

/** A group's sequence number and an entry's place in it. */
export type EntryKey = `${number}.${number}`;

export type JournalRecord =
  /** Temporary files may lie in these folders. */
  | { type: 'staging'; folders: string[] }
  /** The times to give these folders back after a crash. */
  | { type: 'times'; folders: [path: string, times: Times][] }
  | { type: 'commit'; sequence: number; entries: Entry[] }
  /** `failed` were taken back; `open` could not be; the rest are finished. */
  | { type: 'done'; sequence: number; failed: number[]; open: number[] }
  /** What recovery or undo made of these entries. */
  | { type: 'settled'; state: EntryState; keys: EntryKey[] };

export type EntryState = 'open' | 'done' | 'failed' | 'undoing' | 'undone';

const JOURNAL_SUFFIX = '.jsonl';
export const SAVED_SUFFIX = '.attributes';

export class Journal {
  private records?: number;
  private saved?: number;
  private everSynced = false;

  /** `name` starts with the run's number, so that the files sort in the order of their runs. */
  constructor(
    private readonly folder: string,
    private readonly name: string,
  ) {}

  append(record: JournalRecord): void {
    this.records ??= fs.openSync(join(this.folder, this.name + JOURNAL_SUFFIX), 'a', 0o600);
    // The line break comes first, so that a record cut short by a full disk spoils no other.
    writeFully(this.records, Buffer.from(`\n${JSON.stringify(record)}`));
  }

  save(name: string, value: ByteRange): SavedAttribute {
    const file = this.name + SAVED_SUFFIX;
    if (this.saved === undefined) this.everSynced = false;
    this.saved ??= fs.openSync(join(this.folder, file), 'a', 0o600);
    const offset = fs.fstatSync(this.saved).size;
    writeRange(this.saved, value);
    return { name, file, offset, length: value.length };
  }

  sync(): void {
    for (const fd of [this.saved, this.records]) if (fd !== undefined) fs.fdatasyncSync(fd);
    // The first time, the folders that lead to the journal have to be there after a crash too.
    if (!this.everSynced) platform().flush([this.folder], []);
    this.everSynced = true;
  }

  close(): void {
    for (const fd of [this.saved, this.records]) if (fd !== undefined) fs.closeSync(fd);
    this.saved = this.records = undefined;
  }
}

export function loadSavedFrom(folder: string): LoadSaved {
  return (saved, use) => {
    const [first] = saved;
    if (!first) return use(new Map());
    const fd = fs.openSync(join(folder, first.file), 'r');
    try {
      const rangeOf = ({ offset, length }: SavedAttribute): ByteRange => ({
        length,
        readInto: (target, position) => readFully(fd, target, offset + position),
      });
      return use(new Map(saved.map((attribute) => [attribute.name, rangeOf(attribute)])));
    } finally {
      fs.closeSync(fd);
    }
  };
}

export interface JournalEntry extends Entry {
  key: EntryKey;
  state: EntryState;
}

export interface JournalContents {
  /** In the order in which they were committed. */
  entries: JournalEntry[];
  staging: Set<string>;
  /** Of the last run only. */
  times: Map<string, Times>;
  /** The number that the next run takes. */
  nextRun: number;
}

function* recordsIn(path: string): Generator<JournalRecord> {
  const bytes = fs.readFileSync(path);
  for (let start = 0, end: number; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(0x0a, start);
    if (end < 0) end = bytes.length;
    let record: JournalRecord;
    try {
      record = JSON.parse(bytes.toString('utf8', start, end));
    } catch {
      // A record that was cut short describes steps that were never begun.
      continue;
    }
    yield record;
  }
}

export function readJournal(folder: string): JournalContents {
  const runOf = (name: string): number => Number.parseInt(name, 10);
  const files = fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(JOURNAL_SUFFIX))
    .sort((a, b) => runOf(a) - runOf(b));
  const lastRun = runOf(files.at(-1) ?? '0');
  const groups = new Map<number, JournalEntry[]>();
  const contents: JournalContents = {
    entries: [],
    staging: new Set(),
    times: new Map(),
    nextRun: lastRun + 1,
  };

  for (const file of files) {
    for (const record of recordsIn(join(folder, file))) {
      if (record.type === 'staging') for (const path of record.folders) contents.staging.add(path);
      else if (record.type === 'times' && runOf(file) === lastRun) {
        for (const [path, times] of record.folders) contents.times.set(path, times);
      } else if (record.type === 'commit') {
        const { sequence, entries } = record;
        groups.set(
          sequence,
          entries.map((entry, at) => ({ ...entry, key: `${sequence}.${at}`, state: 'open' })),
        );
      } else if (record.type === 'done') {
        groups.get(record.sequence)?.forEach((entry, at) => {
          if (!record.open.includes(at)) entry.state = record.failed.includes(at) ? 'failed' : 'done';
        });
      } else if (record.type === 'settled') {
        for (const key of record.keys) {
          const [sequence, at] = key.split('.').map(Number);
          const entry = groups.get(sequence ?? -1)?.[at ?? -1];
          if (entry) entry.state = record.state;
        }
      }
    }
  }
  contents.entries = [...groups].sort(([a], [b]) => a - b).flatMap(([, entries]) => entries);
  return contents;
}

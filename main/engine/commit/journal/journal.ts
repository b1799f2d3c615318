// A batch's journal: one file of JSON lines for each thread, written before the steps that it describes.
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ByteRange } from '../../../../shared/model/bytes';
import { platform } from '../../../platform/current';
import { readFully, systemPath, writeFully, writeRange } from '../../../platform/files';
import type { Times } from '../../../platform/times';
import {
  JOURNAL_SUFFIX,
  type JournalEntry,
  type JournalRecord,
  type LoadSaved,
  SAVED_SUFFIX,
  type SavedAttribute,
  stepsOf,
} from './entry';
import { childPath } from '../../paths';
import { asLine } from './json-lines';
import { addToIndex, DiskLog, INDEX_FILE, RECORD_FILE } from './places';

/** The existing folders in which new files are about to be made, according to this record. */
function foldersAbout(record: JournalRecord): string[] {
  if (record.type === 'staging') return record.folders;
  if (record.type !== 'commit') return [];
  const made = new Set(record.entries.flatMap((entry) => stepsOf(entry, 'mkdir').map(({ path }) => path)));
  return [...new Set([...made].map((path) => dirname(path)))].filter((path) => !made.has(path));
}

export class Journal {
  private saved?: number;
  private readonly unflushed = new Set<string>();
  private readonly copies = new Map<string, Journal>();
  private readonly disks: DiskLog;

  /**
   * `name` starts with the run's number, so that the files sort in the order of their runs. With `inPlace`, what
   * recovery needs to tidy a folder is on the disk before the folder is touched.
   */
  constructor(
    readonly folder: string,
    private readonly name: string,
    readonly inPlace = false,
  ) {
    this.disks = new DiskLog(folder, inPlace);
  }

  /** Notes the disks of these folders and, for a batch of copies, the times that undo is to give back. */
  private notesOn(folders: string[]): string {
    const before: [string, Times][] = [];
    for (const folder of folders) {
      let stats: fs.BigIntStats;
      try {
        stats = fs.statSync(systemPath(folder), { bigint: true });
      } catch {
        // Writing there fails too, and says why.
        continue;
      }
      this.disks.note('output', folder, Number(stats.dev));
      if (!this.inPlace)
        before.push([folder, { accessed: String(stats.atimeNs), modified: String(stats.mtimeNs) }]);
    }
    return before.length > 0 ? asLine({ type: 'before', folders: before }) : '';
  }

  append(record: JournalRecord): void {
    const path = childPath(this.folder, this.name + JOURNAL_SUFFIX);
    const lines = this.notesOn(foldersAbout(record)) + asLine(record);
    const writesThrough = this.inPlace && (record.type === 'staging' || record.type === 'times');
    const fd = fs.openSync(systemPath(path), writesThrough ? 'as' : 'a', 0o600);
    try {
      writeFully(fd, Buffer.from(lines));
    } finally {
      fs.closeSync(fd);
    }
    this.unflushed.add(path);
  }

  save(name: string, value: ByteRange): SavedAttribute {
    const file = childPath(this.folder, this.name + SAVED_SUFFIX);
    this.saved ??= fs.openSync(systemPath(file), 'a', 0o600);
    const offset = fs.fstatSync(this.saved).size;
    writeRange(this.saved, value);
    this.unflushed.add(file);
    return { name, file, offset, length: value.length };
  }

  /** The journal's copy in a folder of kept originals. It is flushed and closed together with this one. */
  copyIn(place: string): Journal {
    let copy = this.copies.get(place);
    if (!copy) this.copies.set(place, (copy = new Journal(place, this.name)));
    return copy;
  }

  describeIn(place: string, entries: JournalEntry[]): void {
    this.copyIn(place).append({ type: 'entries', place, entries });
    addToIndex(place, entries);
    this.unflushed.add(childPath(place, INDEX_FILE)).add(childPath(this.folder, RECORD_FILE));
  }

  /** The files written since the last call, for a caller that flushes them together with others. */
  takeUnflushed(): string[] {
    const files = [...this.unflushed, ...[...this.copies.values()].flatMap((copy) => copy.takeUnflushed())];
    this.unflushed.clear();
    return files;
  }

  sync(): void {
    platform().flush([this.folder], this.takeUnflushed());
  }

  close(): void {
    this.copies.forEach((copy) => copy.close());
    if (this.saved !== undefined) fs.closeSync(this.saved);
    this.saved = undefined;
  }
}

export function loadSavedFrom(folder: string): LoadSaved {
  return (saved, use) => {
    const [first] = saved;
    if (!first) return use(new Map());
    const fd = fs.openSync(systemPath(resolve(folder, first.file)), 'r');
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

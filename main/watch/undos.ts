import type { Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { sameTime } from '../../shared/model/dates';
import type { ItemResult } from '../../shared/model/job';
import { batchFolder, batchIds } from '../engine/history/batches/batch';
import { journalFilesIn, readJournal } from '../engine/commit/journal/read-journal';
import { childPath, isWithin, realPath } from '../engine/paths';
import { statIfReachable } from '../platform/files';
import type { Ledger } from './rule-ledger';
import { partsOf } from './watch-job';

interface Restored {
  /** When the undo ended. Infinity while it is still at work. */
  at: number;
  /** For an original that was kept: what it was like. */
  original?: { bytes: number; modified?: number };
}

function isAsRestored(stats: Stats, { at, original }: Restored): boolean {
  if (stats.isDirectory()) return true;
  if (!original) return stats.ctimeMs <= at;
  return stats.size === original.bytes && sameTime(stats.mtimeMs, original.modified ?? stats.mtimeMs);
}

/** What has been undone in a watched folder since the rule began, whoever made the batch and whoever undid it. */
export class Undos {
  private readonly restored = new Map<string, Restored>();
  /** When each source's conversion was last undone. */
  private readonly sources = new Map<string, number>();
  /** For each batch: the time of its folder, its undo journals, and their time when they were read. */
  private readonly batches = new Map<string, { listedAt: number; journals: string[]; readAt?: number }>();

  constructor(
    private readonly folder: string,
    private readonly ledger: Ledger,
  ) {}

  /** Costs one stat for each batch in which nothing has happened. */
  refresh(): this {
    for (const id of batchIds().reverse()) {
      const folder = batchFolder(id);
      const listedAt = statIfReachable(folder)?.mtimeMs ?? 0;
      if (listedAt < this.ledger.since) continue;
      let batch = this.batches.get(id);
      if (batch?.listedAt !== listedAt) {
        const journals = journalFilesIn(folder).filter((name) => name.includes('-undo'));
        this.batches.set(id, (batch = { listedAt, journals }));
      }
      const times = batch.journals.map((name) => statIfReachable(childPath(folder, name))?.mtimeMs ?? 0);
      const at = Math.max(...times);
      if (at >= this.ledger.since && at !== batch.readAt) this.read(folder, at);
      batch.readAt = at;
    }
    return this;
  }

  wasUndoneAfter(source: string, time: number): boolean {
    return (this.sources.get(source) ?? -Infinity) > time;
  }

  /** Whether undo put this item back after the rule last dealt with it, and nobody has changed it since. */
  hasPutBack(item: ItemResult): boolean {
    const parts = partsOf(item);
    const at = Math.max(...parts.map((path) => this.restored.get(path)?.at ?? -Infinity));
    if (at <= (this.ledger.get(item.source)?.at ?? -Infinity)) return false;
    return parts.every((path) => {
      const stats = statIfReachable(path);
      return stats && isAsRestored(stats, this.restored.get(path) ?? { at });
    });
  }

  private read(folder: string, endedAt: number): void {
    // The batch may have reached the watched folder through a link.
    const realFolders = new Map<string, string>();
    const note = <Value>(map: Map<string, Value>, path: string, value: Value): void => {
      const parent = realFolders.get(dirname(path)) ?? realPath(dirname(path));
      realFolders.set(dirname(path), parent);
      const real = childPath(parent, basename(path));
      if (isWithin(real, this.folder)) map.set(real, value);
    };
    for (const { state, source, steps } of readJournal(folder).entries) {
      if (state !== 'undone' && state !== 'undoing') continue;
      const at = state === 'undone' ? endedAt : Infinity;
      note(this.sources, source, endedAt);
      for (const step of steps.slice().reverse()) {
        if (step.op === 'attributes') note(this.restored, step.path, { at });
        if (step.op === 'move') note(this.restored, step.from, { at });
        if (step.op === 'keep')
          note(this.restored, step.from, { at, original: { bytes: step.bytes, modified: step.modified } });
      }
    }
  }
}

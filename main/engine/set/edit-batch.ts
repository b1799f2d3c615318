// The history's side of a job that sets Finder info: what is staged, and its commit.
import { dirname } from 'node:path';
import type { ItemResult, JobRequest, JobTally } from '../../../shared/model/job';
import { removeIfPresent, statIfPresent } from '../../platform/files';
import { wherePermitted } from '../../platform/ownership';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import { withAdviceInPlace } from '../commit/advice';
import { commit } from '../commit/commit';
import { keptBytesOf } from '../commit/journal/entry';
import { Journal } from '../commit/journal/journal';
import { Keeper } from '../commit/keeper';
import { type Committer, Transaction } from '../commit/transaction';
import type { Control } from '../control';
import type { RunRecord } from '../history/run-record';
import { temporaryPrefix } from '../own-files';
import { childPath, enclosing } from '../paths';
import { VolumeCache } from '../volume-cache';
import { folderOf } from './plan-edit';
import { type ItemEdit, type NewFiles, stageEdits } from './stage-edits';

interface Staged {
  transaction: Transaction;
  temporaries: string[];
  results: ItemResult[];
}

export class EditBatch {
  private readonly journal: Journal;
  private readonly committer: Committer;
  private readonly tops: Set<string>;
  private readonly staged: Staged[] = [];
  /** Of the folders that the next commit writes in. A folder's date is no less its own than a file's. */
  private readonly folderTimes = new Map<string, Times>();
  private temporaries = 0;

  constructor(
    private readonly request: JobRequest,
    control: Control,
    private readonly record: RunRecord,
  ) {
    const { batch } = record;
    const volumes = new VolumeCache();
    this.tops = new Set(request.paths);
    this.journal = new Journal(batch.folder, `${batch.run}-0`, true);
    const keeper = new Keeper(batch, `${batch.run}-0`, (folder) => this.temporaryIn(folder));
    this.committer = { journal: this.journal, keeper, control, volumeAt: (folder) => volumes.at(folder) };
  }

  private temporaryIn(folder: string): string {
    const { id, run } = this.record.batch;
    return childPath(folder, `${temporaryPrefix(id)}${run}-0-${this.temporaries++}.tmp`);
  }

  /** Tells recovery of a folder before anything is written in it. */
  private announce(folder: string): void {
    if (this.folderTimes.has(folder) || !statIfPresent(folder)) return;
    const times = readTimes(folder);
    this.journal.append({ type: 'staging', folders: [folder] });
    this.journal.append({ type: 'times', folders: [[folder, times]] });
    this.folderTimes.set(folder, times);
  }

  /** `edits` are of one folder, and go together or not at all. Their `results` are filled in by the commit. */
  stage(edits: ItemEdit[], files: NewFiles, results: ItemResult[]): void {
    const [{ stored, location }] = edits as [ItemEdit];
    const path = folderOf(stored, location);
    const folder = { path, mirror: path, top: enclosing(path, this.tops) ?? path };
    const transaction = new Transaction(results[0]?.source ?? path, folder, this.committer);
    const temporaries: string[] = [];
    const newTemporary = (): string => (temporaries[temporaries.length] = this.temporaryIn(path));
    for (const each of [path, ...[...files.keys()].map((file) => dirname(file))]) this.announce(each);
    try {
      stageEdits(edits, files, transaction, newTemporary, this.request.options);
    } catch (error) {
      temporaries.forEach(removeIfPresent);
      throw error;
    }
    this.staged.push({ transaction, temporaries, results });
  }

  commit(): void {
    const staged = this.staged.splice(0);
    const transactions = staged.map(({ transaction }) => transaction);
    const { failures, unresolved } = commit(transactions, this.record.nextSequence(), this.committer);
    for (const { transaction, temporaries, results } of staged) {
      const error = failures.get(transaction);
      for (const result of results)
        Object.assign(
          result,
          error
            ? { status: 'failed', outputs: [], error: withAdviceInPlace(error) }
            : { status: 'converted' },
        );
      if (error && !unresolved.has(transaction)) temporaries.forEach(removeIfPresent);
      const [committed, keptBytes] = error ? [0, 0] : [1, keptBytesOf(transaction.entry)];
      this.record.add({ committed, keptBytes, unresolved: unresolved.has(transaction) });
    }
    for (const [folder, times] of this.folderTimes) wherePermitted(() => writeTimes(folder, times));
    this.folderTimes.clear();
  }

  /** Returns the batch's id, unless nothing changed. */
  close(tally: JobTally): string | undefined {
    this.journal.close();
    return this.record.finish(tally);
  }
}

// Takes files, and the folders that this empties, away into the history. Nothing is written on their own disk,
// which may be a full card: each is copied to the history's, verified and flushed before it goes.
import { dirname } from 'node:path';
import { type Failure, TwoforkError } from '../../../shared/model/errors';
import type { JobEvent, JobRequest, JobTally } from '../../../shared/model/job';
import { platform } from '../../platform/current';
import {
  lazyContent,
  namesIn,
  removeIfPresent,
  statIfPresent,
  statIfReachable,
  withOpenFile,
} from '../../platform/files';
import { removeEvenIfLocked } from '../../platform/locks';
import { wherePermitted } from '../../platform/ownership';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import { copyStatus, copyToHistory, readStatus } from '../commit/copied-originals';
import {
  type ItemChanges,
  keptBytesOf,
  openEntry,
  type Status,
  type StepOf,
  stepsOf,
} from '../commit/journal/entry';
import { checkUnchanged, type FileState, fileStates } from '../commit/file-state';
import { Keeper } from '../commit/keeper';
import { stampAt, wholeDigest } from '../commit/stamp';
import { removeIfEmpty, revert } from '../commit/steps';
import type { Control } from '../control';
import { failureWhile } from '../failure';
import { temporaryPrefix } from '../own-files';
import { childPath } from '../paths';
import { flushPresent, keepingTimes } from '../commit/journal/folder-states';
import { Journal, loadSavedFrom } from '../commit/journal/journal';
import { RunRecord } from './run-record';

/** Files that go together or not at all, each as it was before it was read. */
export interface RemovalGroup {
  source: string;
  files: FileState[];
  /** A verified file that takes the place of the only one. */
  successor?: StepOf<'publish'>;
}

interface Removal extends RemovalGroup {
  entry: ItemChanges;
  /** The steps that have been taken. */
  removed: StepOf<'keep' | 'publish'>[];
  failure?: Failure;
}

const stillGoing = (removals: Removal[]): Removal[] => removals.filter(({ failure }) => !failure);

/** False once a card is pulled: its folders vanish, or turn into the mount point on another device. */
const isOnItsDisk = ({ files }: Removal): boolean =>
  files.every(({ path, stats }) => statIfReachable(`${dirname(path)}/.`)?.dev === stats.dev);

function together(action: string, removals: Removal[], work: () => void): void {
  try {
    if (removals.length > 0) work();
  } catch (error) {
    for (const removal of removals) removal.failure ??= failureWhile(action, error);
  }
}

function oneByOne(action: string, removals: Removal[], work: (removal: Removal) => void): void {
  for (const removal of stillGoing(removals)) together(action, [removal], () => work(removal));
}

export class RemovalBatch {
  private readonly journal: Journal;
  private readonly keeper: Keeper;

  constructor(private readonly record: RunRecord) {
    const { batch } = record;
    this.journal = new Journal(batch.folder, `${batch.run}-0`, true);
    this.keeper = new Keeper(batch, `${batch.run}-0`, (folder) => folder);
  }

  /** What an interrupted run of the same job removed. It may not have come to the folders that this emptied. */
  get removedEarlier(): string[] {
    return this.record.earlier.flatMap((entry) => stepsOf(entry, 'keep').map(({ from }) => from));
  }

  private statusOf(path: string): Status {
    return readStatus(path, (name, value) =>
      this.journal.copyIn(this.keeper.placeInHistory()).save(name, value),
    );
  }

  private stepFor(file: FileState): StepOf<'keep'> {
    const { path: from, stats } = file;
    checkUnchanged(file);
    const to = this.keeper.pathIn(this.keeper.placeInHistory(), from);
    const modified = Math.floor(stats.mtimeMs);
    return { op: 'keep', from, to, bytes: stats.size, modified, copied: this.statusOf(from) };
  }

  private announce(entries: ItemChanges[], sequence: number): void {
    this.journal.append({ type: 'commit', sequence, entries });
    const described = entries.map((entry, at) => openEntry(entry, sequence, at));
    this.journal.describeIn(this.keeper.placeInHistory(), described);
  }

  private copy(removal: Removal): void {
    removal.files = stepsOf(removal.entry, 'keep').flatMap((step, at) => {
      const file = removal.files[at] as FileState;
      checkUnchanged(file);
      // A second name moves its change time.
      return copyToHistory(step) ? fileStates([file.path]) : [file];
    });
  }

  private unlink({ files, entry, removed, successor }: Removal): void {
    files.forEach(checkUnchanged);
    for (const step of stepsOf(entry, 'keep')) {
      removeEvenIfLocked(step.from);
      removed.push(step);
    }
    if (!successor) return;
    platform().renameWithoutReplacing(successor.from, successor.to);
    removed.push(successor);
  }

  /** Restores what was removed. Returns false when that has to be left to recovery. */
  private takeBack(removal: Removal): boolean {
    const { entry, removed } = removal;
    try {
      if (!isOnItsDisk(removal)) return false;
      revert({ ...entry, steps: removed }, loadSavedFrom(this.record.batch.folder));
      if (removed.length > 0) flushPresent(removed.map(({ from }) => dirname(from)));
      for (const { to } of stepsOf(entry, 'keep')) removeIfPresent(to);
      return true;
    } catch {
      return false;
    }
  }

  private conclude(removals: Removal[], sequence: number): void {
    const [failed, open]: [number[], number[]] = [[], []];
    removals.forEach((removal, at) => removal.failure && (this.takeBack(removal) ? failed : open).push(at));
    const done = stillGoing(removals);
    const keptBytes = done.reduce((bytes, { entry }) => bytes + keptBytesOf(entry), 0);
    this.record.add({ committed: done.length, keptBytes, unresolved: open.length > 0 });
    this.markDone(sequence, failed, open);
  }

  private markDone(sequence: number, failed: number[], open: number[]): void {
    try {
      this.journal.append({ type: 'done', sequence, failed, open });
    } catch {
      this.record.add({ committed: 0, keptBytes: 0, unresolved: true });
    }
  }

  /** Returns each group's failure, in order. The groups of one call share its two flushes. */
  remove(groups: readonly RemovalGroup[]): (Failure | undefined)[] {
    const removals = groups.map((group): Removal => ({
      ...group,
      entry: { source: group.source, steps: [] },
      removed: [],
    }));
    oneByOne('copy it to the history', removals, ({ files, entry, successor }) => {
      entry.steps = [...files.map((file) => this.stepFor(file)), ...(successor ? [successor] : [])];
    });
    const listed = stillGoing(removals);
    if (listed.length === 0) return removals.map(({ failure }) => failure);
    const sequence = this.record.nextSequence();
    const folders = [...new Set(listed.flatMap(({ files }) => files.map(({ path }) => dirname(path))))];

    together('record it in the history', listed, () => {
      this.journal.append({ type: 'staging', folders });
      this.announce(
        listed.map(({ entry }) => entry),
        sequence,
      );
    });
    oneByOne('copy it to the history', listed, (removal) => this.copy(removal));
    together('flush its copy', stillGoing(listed), () => {
      const copies = stillGoing(listed).flatMap(({ entry }) => stepsOf(entry, 'keep').map(({ to }) => to));
      const successors = listed.flatMap(({ successor }) => successor?.from ?? []);
      platform().flush([], [...this.journal.takeUnflushed(), ...copies, ...successors]);
    });
    together('remove it', stillGoing(listed), () => {
      keepingTimes(folders, this.journal, () =>
        oneByOne('remove it', listed, (removal) => this.unlink(removal)),
      );
      flushPresent(folders);
    });
    oneByOne('remove it', listed, (removal) => {
      if (!isOnItsDisk(removal))
        throw new TwoforkError('not-found', 'Its disk is not connected.', 'Connect it, and clean again.');
    });
    this.conclude(listed, sequence);
    return removals.map(({ failure }) => failure);
  }

  /** Puts what `write` makes in the place of the group's one file, with that file's mode, times and attributes. */
  async replace(
    group: RemovalGroup,
    write: (temporary: string) => Promise<void>,
  ): Promise<Failure | undefined> {
    const { path } = group.files[0] as FileState;
    const folder = dirname(path);
    const { id, run } = this.record.batch;
    const temporary = childPath(folder, `${temporaryPrefix(id)}${run}-0-${this.record.nextSequence()}.tmp`);
    let times: Times | undefined;
    let failure: Failure | undefined;
    try {
      times = readTimes(folder);
      this.journal.append({ type: 'staging', folders: [folder] });
      this.journal.append({ type: 'times', folders: [[folder, times]] });
      await write(temporary);
      copyStatus(path, temporary);
      const digest = withOpenFile(temporary, (file) => wholeDigest(lazyContent(file)));
      const successor = {
        op: 'publish',
        from: temporary,
        to: path,
        stamp: stampAt(temporary),
        digest,
      } as const;
      [failure] = this.remove([{ ...group, successor }]);
    } catch (error) {
      failure = failureWhile('write it again', error);
    }
    try {
      // While the original is away, the temporary file shows recovery that nothing has taken its place.
      if (statIfPresent(path)) removeIfPresent(temporary);
      if (times) wherePermitted(() => writeTimes(folder, times));
    } catch {
      this.record.add({ committed: 0, keptBytes: 0, unresolved: true });
    }
    return failure;
  }

  /**
   * Of these folders, removes those that hold nothing but each other, and returns them. `isItem`: they are no mere
   * consequence of other removals, and the batch counts them.
   */
  removeEmptyFolders(paths: readonly string[], isItem = false): string[] {
    const empty = new Set<string>();
    for (const path of [...new Set(paths)].sort().reverse()) {
      const isEmpty =
        statIfReachable(path)?.isDirectory() &&
        namesIn(path).every((name) => empty.has(childPath(path, name)));
      if (isEmpty) empty.add(path);
    }
    const [source] = empty;
    if (source === undefined) return [];
    const sequence = this.record.nextSequence();
    const parents = [...new Set([...empty].map((path) => dirname(path)))];
    try {
      const steps = [...empty].map((path) => ({ op: 'rmdir', path, status: this.statusOf(path) }) as const);
      this.announce([{ source, steps, minor: isItem ? undefined : true }], sequence);
      this.journal.sync();
      keepingTimes(parents, this.journal, () => empty.forEach(removeIfEmpty));
      flushPresent(parents);
      this.markDone(sequence, [], []);
      if (isItem) this.record.add({ committed: 1, keptBytes: 0, unresolved: false });
    } catch {
      this.record.add({ committed: 0, keptBytes: 0, unresolved: true });
    }
    return [...empty].filter((path) => !statIfPresent(path));
  }

  /** Returns the batch's id, unless nothing went. */
  close(tally: JobTally): string | undefined {
    this.journal.close();
    return this.record.finish(tally);
  }
}

export async function openRemovals(
  request: JobRequest,
  control: Control,
  onEvent: (event: JobEvent) => void,
): Promise<RemovalBatch> {
  return new RemovalBatch(
    await RunRecord.open({ ...request, destination: { mode: 'replace' } }, control, onEvent),
  );
}

// Turns a staged item into steps, each paired with the code that performs it.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { removeIfPresent } from '../../platform/entries';
import { errorCode, lazyContent, lstat, statIfPresent, systemPath, withOpenFile } from '../../platform/files';
import { removeEvenIfLocked } from '../../platform/locks';
import type { Handle } from '../../platform/platform';
import { sameContent } from '../../stores/compare';
import { during } from '../failure';
import { ancestry, enclosing, isWithin } from '../paths';
import { Committer } from './committer';
import { copyToHistory, readStatus } from './copied-originals';
import { checkUnchanged, type FileState, isOnItsDisk } from './file-state';
import {
  type ItemChanges,
  partsOfStamp,
  type Status,
  type Step,
  type StepOf,
  stepsOf,
  subjectsOf,
} from './journal/entry';
import { flushReverted } from './journal/folder-states';
import { loadSavedFrom } from './journal/journal';
import { placeOfKept, sizeOfTree } from './journal/places';
import type { Keeper } from './keeper';
import { currentStamp, digestOfValue, sourceStamps, STAMPED_BYTES, wholeDigest } from './stamp';
import { editAttributes, removeIfEmpty, revert, writeVerified } from './steps';

/** A folder that output goes into. */
export interface CommitFolder {
  path: string;
  /** Its counterpart in a tree of headers. */
  mirror: string;
  /** Originals that cannot be kept in the history are kept here, or in the highest folder below it on their volume. */
  top: string;
}

/** A verified output under its temporary name. */
export interface StagedFile {
  temporary: string;
  path: string;
  stamp: string;
}

type Removal = FileState & { isGone?: boolean };

function keepStep({ path: from, stats }: FileState, to: string): StepOf<'keep'> {
  return { op: 'keep', from, to, bytes: sizeOfTree(from, stats), modified: Math.floor(stats.mtimeMs) };
}

export class Transaction {
  readonly entry: ItemChanges;
  /** What is done before the group's flush, and what only after it. */
  readonly building: (() => void)[] = [];
  readonly retiring: (() => void)[] = [];
  /** Its output must be on stable storage when it is done. */
  durable = false;
  /** The folders of kept originals that describe it. */
  readonly places = new Set<string>();

  private sources: readonly FileState[] = [];
  /** What `remove` and `removeFolder` take. `takeBack` restores only those that they have really removed. */
  private removals?: Map<Step, Removal>;

  constructor(
    source: string,
    readonly folder: CommitFolder,
    private readonly session: Committer,
  ) {
    this.entry = { source, steps: [], needs: undefined };
  }

  private add(step: Step, actions: (() => void)[], action: () => void): void {
    this.entry.steps.push(step);
    actions.push(action);
  }

  /** The commit fails if one of these has changed since it was read. */
  checkSources(sources: readonly FileState[]): void {
    this.sources = sources;
    this.building.push(() => sources.forEach(checkUnchanged));
  }

  /** Lists in `needs` the sources that no step takes, such as a shared sidecar. Call it once all steps have been added. */
  noteStayingSources(): void {
    if (this.entry.needs) return;
    const taken = new Set(subjectsOf(this.entry));
    const staying = this.sources.filter(({ path }) => enclosing(path, taken) === undefined);
    if (staying.length > 0) this.entry.needs = sourceStamps(staying.map(({ path }) => path));
  }

  /** Picks the folder of kept originals that gets a copy of this entry. Undefined when nothing is recorded. */
  describeNearby(): string | undefined {
    const { path, top } = this.folder;
    // A folder that came out of a container is described with the container, which lies above it.
    const isUnpacked = this.session.journal?.inPlace && !isWithin(this.entry.source, top);
    const place = this.session.keeper?.placeNear(path, isUnpacked ? dirname(top) : top);
    if (place !== undefined) this.places.add(place);
    return place;
  }

  /** `first`: the output needs its name, so it cannot wait until the output is in place. */
  keep(original: FileState, first: boolean): void {
    const { path: from, stats } = original;
    const to = this.session.keeper?.placeFor(from, stats.dev, this.folder.path, this.folder.top);
    if (to === undefined) throw new TwoforkError('in-the-way', `"${basename(from)}" is in the way.`);
    this.places.add(placeOfKept(to));
    this.durable = true;
    this.add(keepStep(original, to), first ? this.building : this.retiring, () => {
      checkUnchanged(original);
      platform().renameWithoutReplacing(from, to);
    });
  }

  /** For what is taken from a disk on which nothing may be written, such as a full card. */
  private saveStatus(path: string): { place: string; status: Status; keeper: Keeper } {
    const { keeper, journal } = this.session;
    if (!keeper || !journal) throw new Error('Nothing may be removed without a history');
    const place = keeper.placeInHistory();
    this.places.add(place);
    this.durable = true;
    return {
      place,
      keeper,
      status: readStatus(path, (name, value) => journal.copyIn(place).save(name, value)),
    };
  }

  /** Like `keep`, but the file is copied to the history's disk, and removed once that copy is flushed. */
  remove(original: FileState): void {
    const file: Removal = { ...original };
    checkUnchanged(file);
    const { place, keeper, status } = this.saveStatus(file.path);
    const step = { ...keepStep(file, keeper.pathIn(place, file.path)), copied: status };
    (this.removals ??= new Map()).set(step, file);
    this.add(step, this.building, () => {
      checkUnchanged(file);
      // Making a hard link changes the file's change time.
      if (during('copy it to the history', () => copyToHistory(step))) file.stats = lstat(file.path);
    });
    this.retiring.push(() => {
      checkUnchanged(file);
      during('remove it', () => removeEvenIfLocked(file.path));
      file.isGone = true;
    });
  }

  /** It stays if it holds anything by then. */
  removeFolder(path: string): void {
    const folder: Removal = { path, stats: lstat(path) };
    const step = { op: 'rmdir', path, status: this.saveStatus(path).status } as const;
    (this.removals ??= new Map()).set(step, folder);
    this.add(step, this.retiring, () => (folder.isGone = removeIfEmpty(path)));
  }

  /** Throws if a card was pulled: removals may not have reached it, and nothing may be restored into its mount point. */
  checkDisk(): void {
    if (this.removals && ![...this.removals.values()].every(isOnItsDisk))
      throw new TwoforkError('not-found', 'Its disk is not connected.', 'Connect it, and try again.');
  }

  /** After a failure. Throws when that has to be left to recovery. */
  takeBack(): void {
    const { entry, removals, session } = this;
    this.checkDisk();
    const steps = entry.steps.filter((step) => !removals?.has(step) || removals.get(step)?.isGone);
    revert({ ...entry, steps }, loadSavedFrom(session.journal?.folder ?? ''));
    if (!removals) return;
    flushReverted([{ ...entry, steps }]);
    for (const { to, copied } of stepsOf(entry, 'keep')) if (copied) removeIfPresent(to);
  }

  /** Names the outputs that were there already, so that the originals are not cleared without them. */
  heldIn(paths: readonly string[]): void {
    this.entry.heldIn = paths.map((path) => {
      const stamp = currentStamp(path, !statIfPresent(path)?.isDirectory()) ?? '';
      return { path, stamp, digest: this.wholeDigestOf(path, stamp) };
    });
  }

  /** A stamp only samples a large file, which is too little to justify deleting its originals. */
  private wholeDigestOf(path: string, stamp: string): string | undefined {
    const { journal, control } = this.session;
    if (!journal?.inPlace || !(Number(partsOfStamp(stamp).size) > STAMPED_BYTES)) return undefined;
    return withOpenFile(path, (file) => wholeDigest(lazyContent(file), control.checkpoint));
  }

  move(from: string, to: string): void {
    this.durable = true;
    this.add({ op: 'move', from, to }, this.building, () => platform().renameWithoutReplacing(from, to));
  }

  /** A folder in a header tree gets the permissions of the folder whose headers it holds. */
  private modeFor(path: string): number {
    const level = [...ancestry(this.folder.mirror)].indexOf(path);
    const twin = level < 0 ? undefined : [...ancestry(this.folder.path)][level];
    return twin === undefined ? 0o777 : (statIfPresent(twin)?.mode ?? 0o777) | 0o700;
  }

  private makeFolder(path: string): void {
    this.add({ op: 'mkdir', path }, this.building, () => {
      try {
        fs.mkdirSync(systemPath(path), this.modeFor(path));
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
      }
      if (!statIfPresent(path)?.isDirectory()) {
        throw new TwoforkError(
          'in-the-way',
          `A file or link stands where the folder "${basename(path)}" would go.`,
        );
      }
    });
  }

  publish({ temporary: from, path: to, stamp }: StagedFile): void {
    const parent = dirname(to);
    if (parent !== this.folder.path) {
      for (const folder of [...ancestry(parent)].reverse()) {
        const isOutside = isWithin(this.folder.path, folder) || isWithin(this.folder.top, folder);
        if (!isOutside && !statIfPresent(folder)?.isDirectory()) this.makeFolder(folder);
      }
    }
    const step = { op: 'publish', from, to, stamp, digest: this.wholeDigestOf(from, stamp) } as const;
    // It may need the name of a file that is removed.
    this.add(step, this.removals ? this.retiring : this.building, () =>
      platform().renameWithoutReplacing(from, to),
    );
  }

  /** Some systems delete one file of a pair as the other gets its name. */
  checkPublished(): void {
    if (this.removals || this.session.volumeAt(this.folder.path).local) return;
    const lost = stepsOf(this.entry, 'publish').find(({ to }) => !statIfPresent(to));
    if (lost)
      throw new TwoforkError('verify-failed', `"${basename(lost.to)}" vanished as it was put in place.`);
  }

  private saveAttributes(file: Handle, values: [string, ByteRange][], step: StepOf<'attributes'>): void {
    const place = values.length > 0 ? this.describeNearby() : undefined;
    const journal = place === undefined ? undefined : this.session.journal?.copyIn(place);
    if (!journal) return;
    step.before = values.map(([name, value]) => journal.save(name, value));
    const spellings = platform().readSpellings?.(
      file,
      values.map(([name]) => name),
    );
    if (spellings) step.spellings = [...spellings].map(([name, value]) => journal.save(name, value));
  }

  /** Gives an existing file exactly these attributes. `finalPath` is where it lies after any move. */
  setAttributes(
    path: string,
    finalPath: string,
    wanted: ReadonlyMap<string, ByteRange>,
    stamp: string,
  ): void {
    const changed = new Map<string, ByteRange>();
    const step: StepOf<'attributes'> = { op: 'attributes', path, before: [], written: [], stamp };
    const obsolete: string[] = [];
    withOpenFile(path, (file) => {
      const present = platform().readAttributes(file);
      for (const [name, value] of wanted) {
        const current = present.get(name);
        if (current && sameContent(current, value)) continue;
        changed.set(name, value);
        step.written.push([name, digestOfValue(value)]);
      }
      obsolete.push(...[...present.keys()].filter((name) => !wanted.has(name)));
      this.saveAttributes(
        file,
        [...present].filter(([name]) => changed.has(name) || !wanted.has(name)),
        step,
      );
    });
    // Old attributes may hold the room that the new ones need, so with both they go first.
    const removesFirst = changed.size > 0 && step.before.length > 0;
    this.durable ||= step.before.length > 0;
    const removeObsolete = (at: string): void =>
      editAttributes(at, (file) => obsolete.forEach((name) => platform().removeAttribute(file, name)));

    this.add(step, this.building, () => {
      if (changed.size === 0) return;
      if (removesFirst) removeObsolete(path);
      editAttributes(path, (file) => writeVerified(file, changed, wanted));
    });
    if (!removesFirst && obsolete.length > 0) this.retiring.push(() => removeObsolete(finalPath));
  }
}

// Turns a staged item into steps, each paired with the code that performs it.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { errorCode, listFolder, statIfPresent, systemPath, withOpenFile } from '../../platform/files';
import { sameContent } from '../../stores/compare';
import { ancestry, childPath, isWithin } from '../paths';
import type { OutputFolder } from '../plan/task';
import type { Session } from '../session';
import type { StagedFile } from '../write/stage';
import { editAttributes, type Entry, holdsAttributes, type Step } from './steps';
import { checkUnchanged, type Witness } from './witness';
import { digestOfValue } from './stamp';

function sizeOf(path: string, stats: fs.Stats | undefined): number {
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const inside = listFolder(path).map(({ name }) => childPath(path, name));
  return inside.reduce((bytes, each) => bytes + sizeOf(each, statIfPresent(each)), 0);
}

export class Transaction {
  readonly entry: Entry;
  /** What is done before the group's flush, and what only after it. */
  readonly building: (() => void)[] = [];
  readonly retiring: (() => void)[] = [];
  /** Something is given up before the output is in place, so the temporary files are flushed first. */
  clearsFirst = false;
  /** Its output must be on stable storage when it is done. */
  durable = false;

  constructor(
    source: string,
    readonly folder: OutputFolder,
    private readonly session: Session,
  ) {
    this.entry = { source, steps: [], needs: undefined };
  }

  private add(step: Step, actions: (() => void)[], action: () => void): void {
    this.entry.steps.push(step);
    actions.push(action);
  }

  watch(witnesses: readonly Witness[]): void {
    this.building.push(() => witnesses.forEach(checkUnchanged));
  }

  /** `first`: the output needs its name, so it cannot wait until the output is in place. */
  keep(witness: Witness, first: boolean): void {
    const { path: from, stats } = witness;
    const to = this.session.keeper?.placeFor(from, stats.dev, this.folder.path, this.folder.top);
    if (to === undefined) throw new TwoforkError('in-the-way', `"${basename(from)}" is in the way.`);
    this.durable = true;
    this.clearsFirst ||= first;
    this.add(
      { op: 'keep', from, to, bytes: sizeOf(from, stats) },
      first ? this.building : this.retiring,
      () => {
        checkUnchanged(witness);
        platform().renameWithoutReplacing(from, to);
      },
    );
  }

  move(from: string, to: string): void {
    this.durable = true;
    this.add({ op: 'move', from, to }, this.building, () => platform().renameWithoutReplacing(from, to));
  }

  /** A folder in the `__MACOSX` tree is no more open than its twin. */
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
    this.add({ op: 'publish', from, to, stamp }, this.building, () =>
      platform().renameWithoutReplacing(from, to),
    );
  }

  /** Gives an existing file exactly these attributes. `finalPath` is where it lies after any move. */
  setAttributes(
    path: string,
    finalPath: string,
    wanted: ReadonlyMap<string, ByteRange>,
    stamp: string,
  ): void {
    const { journal } = this.session;
    const changed = new Map<string, ByteRange>();
    const step: Step = { op: 'attributes', path, before: [], written: [], stamp };
    const obsolete: string[] = [];
    withOpenFile(path, (file) => {
      const present = platform().readAttributes(file);
      for (const [name, value] of wanted) {
        const current = present.get(name);
        if (current && sameContent(current, value)) continue;
        changed.set(name, value);
        step.written.push([name, digestOfValue(value)]);
      }
      for (const [name, value] of present) {
        if (!wanted.has(name)) obsolete.push(name);
        if (journal && (changed.has(name) || !wanted.has(name))) step.before.push(journal.save(name, value));
      }
    });
    // Old attributes may hold the room that the new ones need, so with both they go first.
    const removesFirst = changed.size > 0 && step.before.length > 0;
    this.clearsFirst ||= removesFirst;
    this.durable ||= step.before.length > 0;
    const removeObsolete = (at: string): void =>
      editAttributes(at, (file) => obsolete.forEach((name) => platform().removeAttribute(file, name)));

    this.add(step, this.building, () => {
      if (changed.size === 0) return;
      if (removesFirst) removeObsolete(path);
      editAttributes(path, (file) => {
        for (const [name, value] of changed) platform().writeAttribute(file, name, value);
        if (!holdsAttributes(file, wanted)) {
          throw new TwoforkError('verify-failed', 'Its new attributes read back differently.');
        }
      });
    });
    if (!removesFirst && obsolete.length > 0) this.retiring.push(() => removeObsolete(finalPath));
  }
}

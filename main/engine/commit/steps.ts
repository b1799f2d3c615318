// The reversible steps that a commit is made of. docs/safety.md explains their order.
import fs from 'node:fs';
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import { errorCode, removeIfPresent, statIfPresent, systemPath, withOpenFile } from '../../platform/files';
import { removeEvenIfLocked, whileUnlocked } from '../../platform/locks';
import { readTimes, writeTimes } from '../../platform/times';
import type { Handle } from '../../platform/platform';
import { sameContent } from '../../stores/compare';
import { currentStamp, digestOfValue } from './stamp';

/** Where the journal saved an attribute's value. */
export interface SavedAttribute {
  name: string;
  file: string;
  offset: number;
  length: number;
}

export type Step =
  | { op: 'mkdir'; path: string }
  /** An original goes to the kept originals. */
  | { op: 'keep'; from: string; to: string; bytes: number }
  | { op: 'move'; from: string; to: string }
  /** A verified temporary file gets its name. */
  | { op: 'publish'; from: string; to: string; stamp: string }
  /** `before` are the values that it replaces or removes, and `written` the digests of those that it sets. */
  | {
      op: 'attributes';
      path: string;
      before: SavedAttribute[];
      written: [name: string, digest: string][];
      stamp: string;
    };

/** One item in the journal. */
export interface Entry {
  source: string;
  steps: Step[];
  /** Sources that stay, with their stamps. Undo removes an output only while they are as they were. */
  needs?: [path: string, stamp: string][];
  /** The item is housekeeping, such as an emptied folder, and is not counted. */
  minor?: true;
}

export type LoadSaved = <Result>(
  saved: SavedAttribute[],
  use: (values: Map<string, ByteRange>) => Result,
) => Result;

export function keptBytesOf({ steps }: Entry): number {
  let bytes = 0;
  steps.forEach((step) => {
    if (step.op === 'keep') bytes += step.bytes;
    else if (step.op === 'attributes') for (const { length } of step.before) bytes += length;
  });
  return bytes;
}

/** Changes attributes without changing the file's times, which some systems would. */
export function editAttributes(path: string, edit: (file: Handle) => void): void {
  const times = process.platform === 'linux' ? undefined : readTimes(path);
  whileUnlocked(path, () => {
    withOpenFile(path, edit);
    if (times) writeTimes(path, times);
  });
}

export function holdsAttributes(file: Handle, values: ReadonlyMap<string, ByteRange>): boolean {
  const present = platform().readAttributes(file);
  return [...values].every(([name, value]) => {
    const current = present.get(name);
    return current !== undefined && sameContent(current, value);
  });
}

const exists = (path: string): boolean => statIfPresent(path) !== undefined;

/** Where a path ends up after the steps from `index` on. */
export function pathAfter(steps: readonly Step[], index: number, path: string): string {
  const move = steps.slice(index).find((step) => step.op === 'move' && step.from === path);
  return move?.op === 'move' ? move.to : path;
}

export function isComplete({ steps }: Entry): boolean {
  return steps.every((step, index) => {
    if (step.op === 'keep') return exists(step.to);
    if (step.op === 'move' || step.op === 'publish') return !exists(step.from) && exists(step.to);
    return step.op === 'mkdir' || currentStamp(pathAfter(steps, index, step.path), false) === step.stamp;
  });
}

/** Without RENAME_NOREPLACE a move is a link and an unlink, and a crash can leave both names. */
function areOneFile(first: string, second: string): boolean {
  const [a, b] = [statIfPresent(first), statIfPresent(second)];
  return a !== undefined && b !== undefined && a.nlink > 1 && a.ino === b.ino && a.dev === b.dev;
}

function revertPublish(step: Extract<Step, { op: 'publish' }>, earlier: Step[]): void {
  // If an original that had this name is back, or never left, the file there now is that original.
  if (earlier.some((other) => other.op === 'keep' && other.from === step.to && !exists(other.to))) return;
  const isOurs = exists(step.from)
    ? areOneFile(step.from, step.to)
    : currentStamp(step.to, true) === step.stamp;
  if (isOurs) removeEvenIfLocked(step.to);
}

function revertAttributes(
  { path, before, written }: Extract<Step, { op: 'attributes' }>,
  loadSaved: LoadSaved,
): void {
  if (before.length + written.length === 0 || (before.length === 0 && !exists(path))) return;
  const digests = new Map(written);
  loadSaved(before, (values) =>
    editAttributes(path, (file) => {
      const present = platform().readAttributes(file);
      for (const [name, value] of present) {
        const old = values.get(name);
        const isTouched = old !== undefined || digests.has(name);
        if (isTouched && !(old && sameContent(old, value)) && digestOfValue(value) !== digests.get(name)) {
          throw new TwoforkError('source-changed', `Its attribute ${name} has been edited since.`);
        }
      }
      for (const name of digests.keys())
        if (present.has(name) && !values.has(name)) platform().removeAttribute(file, name);
      if (holdsAttributes(file, values)) return;
      for (const [name, value] of values) platform().writeAttribute(file, name, value);
    }),
  );
}

/** Takes back whichever of the steps were done. Safe to repeat after a crash at any point. */
export function revert({ steps }: Entry, loadSaved: LoadSaved): void {
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index] as Step;
    if (step.op === 'publish') revertPublish(step, steps.slice(0, index));
    else if (step.op === 'attributes') revertAttributes(step, loadSaved);
    else if (step.op === 'mkdir') continue;
    else if (areOneFile(step.from, step.to)) removeIfPresent(step.to);
    else if (exists(step.to) && (step.op === 'keep' || !exists(step.from))) {
      platform().renameWithoutReplacing(step.to, step.from);
    }
  }
}

/** Returns false when it holds something, or is not there. */
export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(systemPath(folder));
    return true;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}

// Tells from the disk which steps of a commit were done, and takes them back. NOTES.md explains their order.
import fs from 'node:fs';
import { dirname } from 'node:path';
import {
  ACCESS_LIST_ATTRIBUTE as NAME,
  ownEntriesOf,
  PLAIN_HEADING,
} from '../../../shared/formats/apple-file/access-list';
import { type ByteRange, rangeOf } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import {
  errorCode,
  removeFolderIfEmpty,
  removeIfPresent,
  statIfPresent,
  systemPath,
  withOpenFile,
} from '../../platform/files';
import { removeEvenIfLocked, whileUnlocked } from '../../platform/locks';
import type { Handle } from '../../platform/platform';
import { readTimes, writeTimes } from '../../platform/times';
import { sameContent } from '../../stores/compare';
import { isWithin, realPath } from '../paths';
import { hasWholeCopy, restoreFromCopy, writeStatus } from './copied-originals';
import {
  type ItemChanges,
  type LoadSaved,
  pathAfter,
  pathsOf,
  type Step,
  type StepOf,
  stepsOf,
} from './journal/entry';
import { digestOfValue, isAsStamped, isIncidental } from './stamp';

// An access control list is no attribute, but the journal lists one among the attributes that a step wrote.

export const digestOfList = (text: string): string => digestOfValue(rangeOf(Buffer.from(ownEntriesOf(text))));

export function listAt(path: string): string | undefined {
  return withOpenFile(path, (file) => (platform().readAttributes(file), file.accessList));
}

/** Takes off the list that a conversion gave to a file which was already there, unless it has been edited. */
function withdrawAccessList({ path, written }: StepOf<'attributes'>): void {
  const { accessLists } = platform();
  const digest = accessLists && new Map(written).get(NAME);
  if (digest && digest === digestOfList(listAt(path) ?? PLAIN_HEADING))
    whileUnlocked(path, () => accessLists.write(path, PLAIN_HEADING));
}

export {
  type ItemChanges as Entry,
  keptBytesOf,
  type LoadSaved,
  pathAfter,
  type SavedAttribute,
  type Step,
} from './journal/entry';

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

/** On failure it removes what it wrote, since `revert` would mistake a half-written value for someone's edit. */
export function writeVerified(
  file: Handle,
  changed: ReadonlyMap<string, ByteRange>,
  wanted: ReadonlyMap<string, ByteRange>,
): void {
  try {
    for (const [name, value] of changed) platform().writeAttribute(file, name, value);
    if (!holdsAttributes(file, wanted))
      throw new TwoforkError('verify-failed', 'Its new attributes read back differently.');
  } catch (error) {
    for (const name of changed.keys()) platform().removeAttribute(file, name);
    throw error;
  }
}

const exists = (path: string): boolean => statIfPresent(path) !== undefined;

function isDone(step: Step, index: number, steps: Step[]): boolean {
  switch (step.op) {
    case 'mkdir':
      return true;
    case 'rmdir':
      return !exists(step.path);
    case 'keep':
      return step.copied ? hasWholeCopy(step) && !exists(step.from) : exists(step.to);
    case 'move':
    case 'publish':
      return !exists(step.from) && exists(step.to);
    case 'attributes': {
      const path = pathAfter(steps, index, step.path);
      return (
        isAsStamped({ path, stamp: step.stamp, attributesOnly: true }, 'copy') && !hasAnyRemoved(path, step)
      );
    }
  }
}

export function isComplete({ steps }: ItemChanges): boolean {
  return steps.every(isDone);
}

/** Stamps leave out incidental attributes, so this checks separately that the step has removed those too. */
function hasAnyRemoved(path: string, { before, written }: StepOf<'attributes'>): boolean {
  const removed = before.filter(({ name }) => isIncidental(name) && !written.some(([set]) => set === name));
  if (removed.length === 0) return false;
  const present = withOpenFile(path, (file) => platform().readAttributes(file));
  return removed.some(({ name }) => present.has(name));
}

/** Without RENAME_NOREPLACE a move is a link and an unlink, and a crash can leave both names. */
function areOneFile(first: string, second: string): boolean {
  const [a, b] = [statIfPresent(first), statIfPresent(second)];
  return a !== undefined && b !== undefined && a.nlink > 1 && a.ino === b.ino && a.dev === b.dev;
}

function revertPublish({ from, to, stamp, digest }: StepOf<'publish'>, earlier: Step[]): void {
  // If an original that had this name is back, or never left, the file there now is that original.
  if (earlier.some((other) => other.op === 'keep' && other.from === to && !exists(other.to))) return;
  const isOurs = exists(from)
    ? areOneFile(from, to)
    : isAsStamped({ path: to, stamp }, 'unchanged') || isAsStamped({ path: to, stamp, digest }, 'copy');
  if (isOurs) removeEvenIfLocked(to);
}

function revertAttributes(step: StepOf<'attributes'>, loadSaved: LoadSaved): void {
  const { path, before, spellings, written } = step;
  if (before.length + written.length === 0 || (before.length === 0 && !exists(path))) return;
  withdrawAccessList(step);
  const digests = new Map(written);
  loadSaved(before, (values) =>
    editAttributes(path, (file) => {
      const present = platform().readAttributes(file);
      for (const [name, value] of present) {
        const old = values.get(name);
        const isTouched = (old !== undefined || digests.has(name)) && !isIncidental(name);
        if (isTouched && !(old && sameContent(old, value)) && digestOfValue(value) !== digests.get(name)) {
          throw new TwoforkError('source-changed', `Its attribute ${name} has been edited since.`);
        }
      }
      for (const name of digests.keys())
        if (present.has(name) && !values.has(name)) platform().removeAttribute(file, name);
      if (spellings)
        loadSaved(spellings, (stored) => platform().restoreSpellings?.(file, [...values.keys()], stored));
      else if (!holdsAttributes(file, values))
        for (const [name, value] of values) platform().writeAttribute(file, name, value);
    }),
  );
}

function moveBack({ op, from, to }: StepOf<'keep' | 'move'>): void {
  if (areOneFile(from, to)) removeIfPresent(to);
  else if (exists(to) && (op === 'keep' || !exists(from))) platform().renameWithoutReplacing(to, from);
}

/** For a batch from a foreign disk: an earlier step may have restored a link that leads out of its folder. */
function requireWithin(folder: string, step: Step): void {
  const bound = realPath(folder);
  if (pathsOf(step).some((path) => path !== folder && !isWithin(realPath(dirname(path)), bound)))
    throw new TwoforkError('in-the-way', 'A symbolic link leads out of the folder in which it was found.');
}

function revertStep(step: Step, steps: Step[], loadSaved: LoadSaved): void {
  switch (step.op) {
    case 'mkdir':
      // Other items may have written in the folder. Undo removes it at its end, if it is empty.
      return;
    case 'rmdir':
      if (!exists(step.path)) fs.mkdirSync(systemPath(step.path), 0o700);
      return;
    case 'keep':
      return step.copied ? restoreFromCopy(step, step.copied, loadSaved) : moveBack(step);
    case 'move':
      return moveBack(step);
    case 'publish':
      return revertPublish(step, steps.slice(0, steps.indexOf(step)));
    case 'attributes':
      return revertAttributes(step, loadSaved);
    default:
      step satisfies never;
  }
}

/** Takes back whichever of the steps were done. Safe to repeat after a crash at any point. */
export function revert(entry: ItemChanges, loadSaved: LoadSaved): void {
  const { steps } = entry;
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index] as Step;
    if (entry.within !== undefined) requireWithin(entry.within, step);
    revertStep(step, steps, loadSaved);
  }
  // Last, since making a folder changes the time of the one above it.
  for (const { path, status } of stepsOf(entry, 'rmdir')) writeStatus(path, status, loadSaved);
}

/** Returns false when it holds something, is not there, or may not be removed. */
export function removeIfEmpty(folder: string): boolean {
  try {
    return removeFolderIfEmpty(folder);
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}

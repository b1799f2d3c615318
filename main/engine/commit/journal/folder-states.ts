import fs from 'node:fs';
import { dirname } from 'node:path';
import { platform } from '../../../platform/current';
import { statIfPresent, statIfReachable, systemPath } from '../../../platform/files';
import { wherePermitted } from '../../../platform/ownership';
import { readTimes, restoreTimes, type Times } from '../../../platform/times';
import { isWithin } from '../../paths';
import { effectsOf, isFolderStamp, type ItemChanges, outputsOf, type StepOf, stepsOf } from './entry';
import type { Journal } from './journal';

/** Whether the item renames a folder. Only the stamp of its `attributes` step tells that it is one. */
export function movesFolder({ steps }: ItemChanges): boolean {
  return (
    steps.some(({ op }) => op === 'move') &&
    steps.some((step) => step.op === 'attributes' && isFolderStamp(step.stamp))
  );
}

/** Maps a path to where it lies after these entries' folder renames or, going back, before them. */
export function throughMoves(
  entries: readonly ItemChanges[],
  direction: 'forwards' | 'back',
): (path: string) => string {
  const moves = entries.filter(movesFolder).flatMap((entry) => stepsOf(entry, 'move'));
  const pairs =
    direction === 'forwards'
      ? moves.map(({ from, to }) => [from, to] as const)
      : moves.map(({ from, to }) => [to, from] as const).reverse();
  return (path) =>
    pairs.reduce(
      (current, [from, to]) => (isWithin(current, from) ? to + current.slice(from.length) : current),
      path,
    );
}

export function foldersTouchedBy(entries: readonly ItemChanges[]): Set<string> {
  const paths = entries.flatMap(({ steps }) => steps.map((step) => effectsOf(step).touched));
  const edited = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'attributes' && isFolderStamp(step.stamp) ? [step.path] : [])),
  );
  return new Set([...paths.map(dirname), ...edited]);
}

/** Returns what gives these folders their present times back. `back` says where each will be by then. */
export function noteTimes(
  folders: Iterable<string>,
  journal: Journal | undefined,
  back = (path: string): string => path,
): () => void {
  const times = [...folders]
    .filter(statIfReachable)
    .map((folder): [string, Times] => [back(folder), readTimes(folder)]);
  try {
    journal?.append({ type: 'times', folders: times });
  } catch {
    // The commit that follows cannot be recorded either, and its items say why.
  }
  return () => times.forEach(([folder, before]) => restoreTimes(folder, before));
}

/** For part of an undo, which takes back the entries `moved`: folders keep their times, and read-only ones are opened meanwhile. */
export function keepingFolders(
  folders: Set<string>,
  moved: readonly ItemChanges[],
  journal: Journal,
  work: () => void,
): void {
  const present = new Set([...folders].map(throughMoves(moved, 'forwards')));
  const back = throughMoves(moved, 'back');
  const closed = new Map<string, number>();
  for (const folder of present) {
    const stats = statIfPresent(folder);
    if (!stats?.isDirectory() || (stats.mode & 0o200) !== 0) continue;
    if (wherePermitted(() => fs.chmodSync(systemPath(folder), stats.mode | 0o200)))
      closed.set(back(folder), stats.mode);
  }
  const restore = noteTimes(present, journal, back);
  work();
  restore();
  for (const [folder, mode] of closed) if (statIfPresent(folder)) fs.chmodSync(systemPath(folder), mode);
}

const keepsOf = (entries: readonly ItemChanges[]): StepOf<'keep'>[] =>
  entries.flatMap((entry) => stepsOf(entry, 'keep'));
const keepingFoldersOf = (entries: readonly ItemChanges[]): string[] =>
  keepsOf(entries).map(({ to }) => dirname(to));

/** Puts the names and attributes that a commit has changed on stable storage. Throws if a disk has gone. */
export function flushChanges(entries: readonly ItemChanges[]): void {
  const forwards = throughMoves(entries, 'forwards');
  const folders = new Set([...foldersTouchedBy(entries), ...keepingFoldersOf(entries)]);
  for (const entry of entries) for (const { path } of stepsOf(entry, 'rmdir')) folders.delete(path);
  const copies = keepsOf(entries).flatMap(({ to, copied }) => (copied ? to : []));
  const edited = entries
    .flatMap(outputsOf)
    .filter(({ attributesOnly, stamp }) => attributesOnly && !isFolderStamp(stamp));
  platform().flush([...folders].map(forwards), [...edited.map(({ path }) => forwards(path)), ...copies]);
}

/** The same after an undo or a recovery, when any of their folders and files may be missing. */
export function flushReverted(entries: readonly ItemChanges[]): void {
  const folders = new Set([...foldersTouchedBy(entries), ...keepingFoldersOf(entries)]);
  const edited = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'attributes' ? step.path : [])),
  );
  flushPresent(
    folders,
    edited.filter((path) => statIfPresent(path)?.isFile()),
  );
}

export function flushPresent(folders: Iterable<string>, files: readonly string[] = []): void {
  platform().flush(
    [...new Set(folders)].filter((path) => statIfPresent(path)),
    files,
  );
}

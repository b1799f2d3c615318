import fs from 'node:fs';
import { dirname } from 'node:path';
import { platform } from '../../../platform/current';
import { statIfPresent, systemPath } from '../../../platform/files';
import { wherePermitted } from '../../../platform/ownership';
import { readTimes, type Times, writeTimes } from '../../../platform/times';
import { isWithin } from '../../paths';
import { effectsOf, isFolderStamp, type ItemChanges, outputsOf, stepsOf } from './entry';
import type { Journal } from './journal';

/** A folder's move follows the step that stamps it as a folder. */
export function movesFolder({ steps }: ItemChanges): boolean {
  return (
    steps.some(({ op }) => op === 'move') &&
    steps.some((step) => step.op === 'attributes' && isFolderStamp(step.stamp))
  );
}

/** Follows the entries' moves of folders, in order or against it. */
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

/** Runs `work`, and gives these folders their times back. `moved` are the entries whose moves it takes back. */
export function keepingTimes(
  folders: Iterable<string>,
  journal: Journal,
  work: () => void,
  moved: readonly ItemChanges[] = [],
): void {
  const back = throughMoves(moved, 'back');
  const times = [...folders]
    .filter(statIfPresent)
    .map((folder): [string, Times] => [back(folder), readTimes(folder)]);
  journal.append({ type: 'times', folders: times });
  work();
  for (const [folder, before] of times)
    if (statIfPresent(folder)) wherePermitted(() => writeTimes(folder, before));
}

/** The same for part of an undo, which also opens for its length the folders that are read-only. */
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
  keepingTimes(present, journal, work, moved);
  for (const [folder, mode] of closed) if (statIfPresent(folder)) fs.chmodSync(systemPath(folder), mode);
}

function keepingFoldersOf(entries: readonly ItemChanges[]): string[] {
  return entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'keep' ? dirname(step.to) : [])),
  );
}

/** Puts the names and attributes that a commit has changed on stable storage. Throws if a disk has gone. */
export function flushChanges(entries: readonly ItemChanges[]): void {
  const forwards = throughMoves(entries, 'forwards');
  const folders = new Set([...foldersTouchedBy(entries), ...keepingFoldersOf(entries)]);
  const edited = entries
    .flatMap(outputsOf)
    .filter(({ attributesOnly, stamp }) => attributesOnly && !isFolderStamp(stamp));
  platform().flush(
    [...folders].map(forwards),
    edited.map(({ path }) => forwards(path)),
  );
}

/** The same after an undo or a recovery, when any of their folders and files may be missing. */
export function flushReverted(entries: readonly ItemChanges[], alsoFolders: readonly string[] = []): void {
  const folders = new Set([...foldersTouchedBy(entries), ...keepingFoldersOf(entries), ...alsoFolders]);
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

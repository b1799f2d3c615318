import fs from 'node:fs';
import { dirname } from 'node:path';
import { statIfPresent, systemPath } from '../../platform/files';
import { readTimes, type Times, writeTimes } from '../../platform/times';
import { isFolderStamp } from '../commit/stamp';
import type { Entry } from '../commit/steps';
import { isWithin } from '../paths';
import { wherePermitted } from '../write/temporary';
import type { Journal } from './journal';

/** Follows the entries' moves, in order or against it. */
export function throughMoves(
  entries: readonly Entry[],
  direction: 'forwards' | 'back',
): (path: string) => string {
  // Only a folder's move changes other paths. It follows the step that stamps it as a folder.
  const ofFolders = entries.filter(({ steps }) =>
    steps.some((step) => step.op === 'attributes' && isFolderStamp(step.stamp)),
  );
  const moves = ofFolders.flatMap(({ steps }) => steps.filter((step) => step.op === 'move'));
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

export function foldersTouchedBy(entries: readonly Entry[]): Set<string> {
  const paths = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => ('path' in step ? [step.path] : step.op === 'keep' ? [step.from] : [step.to])),
  );
  const edited = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'attributes' && isFolderStamp(step.stamp) ? [step.path] : [])),
  );
  return new Set([...paths.map(dirname), ...edited]);
}

/**
 * Runs part of an undo, keeping the times of the folders that it works in, and opening for its length those
 * that are read-only. `moved` are the entries whose moves it takes back.
 */
export function keepingFolders(
  folders: Set<string>,
  moved: readonly Entry[],
  journal: Journal,
  work: () => void,
): void {
  const [forwards, back] = [throughMoves(moved, 'forwards'), throughMoves(moved, 'back')];
  const states = new Map<string, { times: Times; closedMode?: number }>();
  for (const folder of new Set([...folders].map(forwards))) {
    const stats = statIfPresent(folder);
    if (!stats) continue;
    const isClosed = stats.isDirectory() && (stats.mode & 0o200) === 0;
    const opened = isClosed && wherePermitted(() => fs.chmodSync(systemPath(folder), stats.mode | 0o200));
    states.set(back(folder), { times: readTimes(folder), closedMode: opened ? stats.mode : undefined });
  }
  journal.append({ type: 'times', folders: [...states].map(([folder, { times }]) => [folder, times]) });
  work();
  for (const [folder, { times, closedMode }] of states) {
    if (!statIfPresent(folder)) continue;
    if (closedMode !== undefined) fs.chmodSync(systemPath(folder), closedMode);
    wherePermitted(() => writeTimes(folder, times));
  }
}

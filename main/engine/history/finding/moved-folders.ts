// Recognises a batch's folder under another name by the outputs in it. Originals that lie in the history do not
// move with their folder, so nothing else marks it.
import { dirname } from 'node:path';
import { statIfReachable } from '../../../platform/files';
import { identifyVolume, isConnected } from '../../../platform/mounts';
import { outputsOf } from '../../commit/journal/entry';
import { isFolderStamp } from '../../commit/stamp';
import { isAsStamped } from '../../commit/stamp-match';
import { ancestry, isWithin } from '../../paths';
import type { JournalEntry } from '../../commit/journal/journal-records';
import { currentPaths, type LoadedBatch } from '../batches/loaded-batch';
import { readLocations } from '../../commit/journal/locations';
import { type Move, moving } from '../batches/relocation';
import { Trail } from '../batches/trail';

const SAMPLES = 8;

/** A file to look for, and how to know it. */
interface Sample {
  path: string;
  isAt(path: string): boolean;
}

export interface LostFolder {
  path: string;
  samples: Sample[];
  /** A later batch took some of its outputs, so where that batch's folder went, this one's did. */
  isOvertaken: boolean;
}

/** A batch that only removes leaves no output, but the file whose header it took. */
function sampleOf(entry: JournalEntry): Sample | undefined {
  const output = outputsOf(entry).at(-1);
  if (!output)
    return entry.minor ? undefined : { path: entry.source, isAt: (path) => !!statIfReachable(path) };
  if (isFolderStamp(output.stamp)) return undefined;
  return {
    path: output.path,
    isAt: (path) => !!statIfReachable(path) && isAsStamped({ ...output, path }, 'copy'),
  };
}

/** The folders that hold the batch's outputs and are not there, each as high up as the batch reached. */
export function lostFoldersOf(batch: LoadedBatch): LostFolder[] {
  const { paths, destination } = batch.record.request;
  const roots = new Set([
    ...paths,
    ...paths.map((path) => dirname(path)),
    ...('path' in destination ? [destination.path] : []),
  ]);
  const absent = readLocations(batch.folder).flatMap((each) =>
    each.role === 'output' && !isConnected(each.volume) ? each.volume.mountPoint : [],
  );
  const isMissing = (folder: string): boolean =>
    !statIfReachable(folder) || absent.some((point) => isWithin(folder, point));
  const [current, trail] = [currentPaths(batch), new Trail(batch)];
  const lost = new Map<string, LostFolder>();
  for (const entry of batch.entries.filter(({ state }) => state === 'done' || state === 'open')) {
    const sample = sampleOf(entry);
    if (!sample) continue;
    let path: string | undefined;
    for (const folder of ancestry(dirname(current(sample.path)))) {
      if (!isMissing(folder)) break;
      path = folder;
      if (roots.has(folder)) break;
    }
    if (path === undefined) continue;
    const folder = lost.get(path) ?? { path, samples: [], isOvertaken: false };
    const followed = trail.follow(entry, sample.path);
    const isTaken = followed.steps.some((later) => later.batch !== batch);
    if (isTaken && statIfReachable(dirname(followed.path)) && followed.steps.at(-1)?.step.op === 'move')
      continue;
    lost.set(path, folder);
    if (isTaken) folder.isOvertaken = true;
    else if (folder.samples.length < SAMPLES) folder.samples.push({ ...sample, path: current(sample.path) });
  }
  return [...lost.values()];
}

/** The first of `folders` that holds the most samples. */
export function recognise({ path: from, samples }: LostFolder, folders: readonly string[]): Move | undefined {
  let best: { move: Move; count: number } | undefined;
  for (const to of samples.length > 0 ? folders : []) {
    const change = moving({ from, to });
    const count = samples.filter(({ path, isAt }) => isAt(change(path))).length;
    if (count > (best?.count ?? 0)) best = { move: { from, to }, count };
    if (count === samples.length) break;
  }
  return best?.move;
}

/** The batch's own disk, where `folder` shows it under another mount point. */
export function remountOf(batch: LoadedBatch, folder: string): Move | undefined {
  const now = identifyVolume(folder);
  for (const each of now?.id === undefined ? [] : readLocations(batch.folder)) {
    if (each.role !== 'originals' && each.volume.id === now?.id && now && !isConnected(each.volume))
      return { from: each.volume.mountPoint, to: now.mountPoint };
  }
  return undefined;
}

// Adopts the kept originals in a folder, after a rename, a new mount point, a move to another machine or a lost history.
import { basename, dirname } from 'node:path';
import { TwoforkError } from '../../../../shared/model/errors';
import { type FoundBatch, kindOfBatch } from '../../../../shared/model/history';
import { listFolder, namesIn, statIfReachable } from '../../../platform/files';
import { identifyVolume, isConnected } from '../../../platform/mounts';
import { type JournalEntry, outputsOf } from '../../commit/journal/entry';
import { readLocations, topOf } from '../../commit/journal/places';
import { ORIGINALS_IN_BATCH } from '../../commit/keeper';
import { isAsStamped, isFolderStamp } from '../../commit/stamp';
import { KEPT_FOLDER } from '../../own-files';
import { ancestry, childPath, isWithin, realPath } from '../../paths';
import { batchIds, canUndo, historyFolder, isBatchId, readBatch } from '../batches/batch';
import { isLive, readClaims, regionsOf } from '../batches/claims';
import { type Move, moving } from '../batches/descriptions';
import { currentPaths, holdsOriginals, loadBatch, type LoadedBatch } from '../batches/loaded-batch';
import { Trail } from '../batches/trail';
import { adoptPlace, followMove, mendRecord } from './adoption';

// Recognises a batch's folder under another name by the outputs in it. Originals that lie in the history do not
// move with their folder, so nothing else marks it.

const SAMPLES = 8;

/** A file to look for, and how to know it. */
interface Sample {
  path: string;
  isAt(path: string): boolean;
}

export interface LostFolder {
  path: string;
  samples: Sample[];
  /** A later batch replaced some of its outputs, so it can be assumed to have moved along with that batch's folder. */
  isOvertaken: boolean;
}

/** A batch that only removes has no output, so the file whose header it took serves as the sample. */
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

/** The missing folders that held the batch's outputs. Of nested ones, only the outermost that the batch worked in. */
function lostFoldersOf(batch: LoadedBatch): LostFolder[] {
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
function remountOf(batch: LoadedBatch, folder: string): Move | undefined {
  const now = identifyVolume(folder);
  for (const each of now?.id === undefined ? [] : readLocations(batch.folder)) {
    if (each.role !== 'originals' && each.volume.id === now?.id && now && !isConnected(each.volume))
      return { from: each.volume.mountPoint, to: now.mountPoint };
  }
  return undefined;
}

function subfoldersOf(folder: string): string[] {
  try {
    return listFolder(folder).flatMap(({ name, kind }) => (kind === 'folder' ? childPath(folder, name) : []));
  } catch {
    return [];
  }
}

/** Every folder under `top`, the upper ones first. It enters neither kept originals nor our own history. */
function foldersUnder(top: string): string[] {
  const own = realPath(historyFolder());
  const folders = [top];
  for (const folder of folders) {
    if (basename(folder) === KEPT_FOLDER || isBatchId(basename(dirname(folder)))) continue;
    for (const inner of subfoldersOf(folder))
      if (basename(inner) !== basename(own) || realPath(inner) !== own) folders.push(inner);
  }
  return folders;
}

/** The folders of kept originals among these, and above `top`, where they can hold originals of files under it. */
function placesAmong(folders: readonly string[], top: string): [id: string, place: string][] {
  const above = [...ancestry(dirname(top))].map((folder) => childPath(folder, KEPT_FOLDER));
  const holders = [...folders, ...above].filter(
    (path) => basename(path) === KEPT_FOLDER && statIfReachable(path)?.isDirectory(),
  );
  const beside = holders.flatMap(subfoldersOf).map((place): [string, string] => [basename(place), place]);
  const inHistories = folders
    .filter((folder) => basename(folder) === ORIGINALS_IN_BATCH)
    .map((place): [string, string] => [basename(dirname(place)), place]);
  return [...beside, ...inHistories].filter(([id, place]) => isBatchId(id) && holdsOriginals(place)).sort();
}

/** All are recognised before any is followed, since an older batch's outputs are traced through the newer ones. */
function movesInto(folders: readonly string[], top: string): [id: string, move: Move][] {
  const known = new Map<string, Move>();
  const atWork = new Set(
    readClaims()
      .filter(isLive)
      .map(({ batch }) => batch),
  );
  return batchIds().flatMap((id) => {
    const record = readBatch(id);
    if (!record || atWork.has(id) || !(canUndo(record) || record.state === 'running')) return [];
    const batch = loadBatch(record);
    const remount = remountOf(batch, top);
    if (remount) return [[id, remount]];
    // The outputs of a copy can look just like its sources, which undo must not take for them.
    if (record.request.destination.mode !== 'replace') return [];
    // A batch without outputs is recognised by file names alone, so only the folder that the user chose counts.
    const candidates = kindOfBatch(record.request).removesOnly ? [top] : folders;
    // Originals that are kept inside a folder move with it, and `adoptPlace` would have found them.
    const away = batch.places.flatMap((place) => (statIfReachable(place) ? [] : (topOf(place) ?? [])));
    return lostFoldersOf(batch).flatMap((lost): [string, Move][] => {
      if (record.keptBytes > 0 && away.some((folder) => isWithin(folder, lost.path))) return [];
      const move = recognise(lost, candidates) ?? (lost.isOvertaken ? known.get(lost.path) : undefined);
      if (move) known.set(lost.path, move);
      return move ? [[id, move]] : [];
    });
  });
}

/** Returns the batches that can be undone or cleared there, whether or not the history knew of them. */
export async function findKeptOriginals(folder: string): Promise<FoundBatch[]> {
  if (!statIfReachable(`${folder}/.`)?.isDirectory())
    throw new TwoforkError(
      'not-found',
      `There is no folder ${folder}.`,
      'Check the path, and that its disk is connected.',
    );
  const found = new Map<string, string>();
  for (const id of batchIds()) await mendRecord(id, folder);
  const folders = foldersUnder(folder);
  for (const [id, place] of placesAmong(folders, folder)) {
    const batch = await adoptPlace(id, place, folder);
    if (batch !== undefined) found.set(batch, topOf(place) ?? folder);
  }
  for (const [id, move] of movesInto(folders, folder)) {
    await followMove(id, move);
    if (!found.has(id)) found.set(id, move.to);
  }
  for (const id of batchIds().filter((each) => !found.has(each))) {
    const record = readBatch(id);
    const keepsInHistory =
      record && record.keptBytes > 0 && namesIn(childPath(historyFolder(), id)).includes(ORIGINALS_IN_BATCH);
    const here =
      keepsInHistory && regionsOf(record.request).writes.find((path) => isWithin(path, realPath(folder)));
    if (here) found.set(id, here);
  }
  return [...found].sort(([a], [b]) => (a < b ? 1 : -1)).map(([batch, where]) => ({ batch, folder: where }));
}

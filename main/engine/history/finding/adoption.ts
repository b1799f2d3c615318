// Rewrites a batch's paths, in its record and its journal, to where its files were found.
import { basename, dirname } from 'node:path';
import * as v from 'valibot';
import { makeFolders, renameReplacing, statIfReachable } from '../../../platform/files';
import { twoforkHome } from '../../../platform/home';
import { identifyVolume } from '../../../platform/mounts';
import { Digest } from '../../commit/digest';
import {
  type EntryState,
  isUnsettled,
  type JournalEntry,
  stepsOf,
  withPaths,
} from '../../commit/journal/entry';
import { flushPresent } from '../../commit/journal/folder-states';
import { Journal } from '../../commit/journal/journal';
import {
  type Location,
  readLocations,
  RECORD_FILE,
  topOf,
  writeLocations,
} from '../../commit/journal/places';
import { readJournal } from '../../commit/journal/read-journal';
import { childPath, isWithin, nearestExisting, realPath } from '../../paths';
import {
  batchFolder,
  type BatchRecord,
  commonFolderOf,
  faultOfRecord,
  HISTORY_VERSION,
  readBatch,
  rebuildRecord,
  writeBatch,
} from '../batches/batch';
import { overlap, regionsOf, release } from '../batches/claims';
import { above, confine, type Move, moveOfPlace, moving, readDescribed } from '../batches/descriptions';
import { entrySchema } from '../../commit/journal/schema';
import {
  keptFilesOf,
  listedPlaces,
  loadBatch,
  type LoadedBatch,
  measureKept,
  placesOf,
} from '../batches/loaded-batch';
import { takeTurn } from '../undoing/recover';

const ENTRIES_PER_RECORD = 1000;

/** A copy to another disk may not have kept the originals' times. */
function asFound(entry: JournalEntry): JournalEntry {
  const steps = entry.steps.map((step) => (step.op === 'keep' ? { ...step, modified: undefined } : step));
  return { ...entry, steps, found: true };
}

function movedRequest(
  request: BatchRecord['request'],
  move: (path: string) => string,
): BatchRecord['request'] {
  const { paths, destination } = request;
  const moved =
    destination.mode === 'folder' ? { ...destination, path: move(destination.path) } : destination;
  return { ...request, paths: paths.map(move), destination: moved };
}

/** Folders under `from` are noted as lying on the disk that holds `to`. */
function movedLocations(locations: Location[], { from, to }: Move): Location[] {
  const real = realPath(from);
  const others = locations.flatMap((each): Location[] => {
    if (each.role === 'originals') return [{ ...each, folder: moving({ from, to })(each.folder) }];
    const isMoved = [from, real].some((old) => isWithin(each.folder, old) || isWithin(old, each.folder));
    return isMoved ? [] : [each];
  });
  const volume = identifyVolume(to);
  return volume ? [...others, { role: 'output', folder: to, volume }] : others;
}

export interface Adoption {
  record: BatchRecord;
  /** With their new paths. They stand in for any that the journal has under the same keys. */
  entries: JournalEntry[];
  staging: string[];
  locations: Location[];
}

function enter({ record, entries, staging, locations }: Adoption): void {
  const folder = batchFolder(record.id);
  makeFolders(folder, 0o700);
  const { nextRun, times } = readJournal(folder);
  const journal = new Journal(folder, `${nextRun}-found`);
  for (let at = 0; at < entries.length; at += ENTRIES_PER_RECORD)
    journal.append({ type: 'entries', entries: entries.slice(at, at + ENTRIES_PER_RECORD) });
  journal.append({ type: 'staging', folders: staging });
  journal.append({ type: 'times', folders: [...times] });
  journal.sync();
  writeLocations(folder, locations);

  const batch = loadBatch({ ...record, version: HISTORY_VERSION });
  const kept = measureKept(batch);
  const isRevived = kept.count > 0 && (record.state === 'undone' || record.state === 'cleared');
  const counted = batch.entries.filter(
    (entry) => !entry.minor && (entry.state === 'done' || isUnsettled(entry)),
  );
  const items = Math.max(record.items, counted.length);
  const path = childPath(folder, RECORD_FILE);
  if (!readBatch(record.id) && faultOfRecord(record.id) === 'damaged')
    renameReplacing(path, `${path}.damaged`);
  writeBatch(
    { ...batch.record, state: isRevived ? 'done' : record.state, items, keptBytes: kept.bytes },
    true,
  );
  flushPresent([folder]);
}

/** `prepare` runs once nobody else is at work on the batch. */
export async function adopt(id: string, prepare: () => Adoption | undefined): Promise<void> {
  const { claim } = await takeTurn({ reads: [], writes: [batchFolder(id)] }, () => {});
  try {
    const adoption = prepare();
    if (adoption) enter(adoption);
  } finally {
    release(claim);
  }
}

/** The batch's record and entries, with their paths as they are after the move. */
function afterMove(batch: LoadedBatch, move: Move): Adoption {
  const change = moving(move);
  const entries = batch.entries.flatMap((entry) => {
    const changed = withPaths(entry, change);
    const isAffected = [
      changed.source,
      ...keptFilesOf(changed, ''),
      ...stepsOf(changed, 'publish').map(({ to }) => to),
    ].some((path) => isWithin(path, move.to));
    return isAffected ? [asFound(changed)] : [];
  });
  return {
    record: { ...batch.record, request: movedRequest(batch.record.request, change) },
    entries,
    staging: [...batch.staging].map(change),
    locations: movedLocations(readLocations(batch.folder), move),
  };
}

export function followMove(id: string, move: Move): Promise<void> {
  return adopt(id, () => {
    const record = readBatch(id);
    return record && afterMove(loadBatch(record), move);
  });
}

/** Makes a damaged record anew, if its batch was at work in `folder`. */
export async function mendRecord(id: string, folder: string): Promise<void> {
  if (readBatch(id) || faultOfRecord(id) === 'newer') return;
  const record = rebuildRecord(id, listedPlaces(id), readJournal(batchFolder(id)).entries);
  if (!overlap(regionsOf(record.request), { reads: [realPath(folder)], writes: [] })) return;
  const locations = readLocations(batchFolder(id));
  await adopt(id, () => ({ record: { ...record, state: 'done' }, entries: [], staging: [], locations }));
}

// Gives a place that was found to a batch: one that the history knows, a copy of that, or one read from the place.

/** The user has named a Twofork folder itself, which lies on the same disk as the present one and is theirs. */
function isFormerHome(folder: string, place: string): boolean {
  const [stats, home] = [place, nearestExisting(twoforkHome())].map(statIfReachable);
  const isNamed = folder === above(place, 2) || folder === above(place, 3);
  return isNamed && stats?.dev === home?.dev && stats?.uid === home?.uid;
}

/** A place in another history has its journal beside it, and may keep the originals of any folder. */
function entriesOfOtherHistory(place: string, searched: string): JournalEntry[] {
  const folder = dirname(place);
  const entries = readJournal(folder).entries.filter((entry) => v.is(entrySchema, entry));
  const move = moving(moveOfPlace(placesOf(entries)[0] ?? place, place));
  const change = (path: string): string => (basename(path) === path ? childPath(folder, path) : move(path));
  const moved = entries.map((entry) => withPaths(entry, change));
  return isFormerHome(searched, place) ? moved : confine(moved, searched, place);
}

/** The entry beside the originals was written before its steps, so only the disk can tell how far they came. */
function stateOnDisk(entry: JournalEntry, place: string): EntryState {
  const files = keptFilesOf(entry, place);
  const kept = files.filter(statIfReachable);
  if (files.length > 0 && kept.length === 0) return 'failed';
  const isStaged = stepsOf(entry, 'publish').some(({ from }) => statIfReachable(from));
  return isStaged || kept.length < files.length ? 'open' : 'done';
}

/** Its request names the folder in which it was found, since the paths that it had may mean nothing here. */
function recordFor(id: string, place: string, entries: JournalEntry[], root: string): BatchRecord {
  const known = readBatch(id);
  const record = known ?? rebuildRecord(id, [place, dirname(place)], entries);
  const { paths, destination } = record.request;
  if (known) {
    const isCovered = paths.some((path) => isWithin(root, path));
    return { ...known, request: { ...known.request, paths: isCovered ? paths : [...paths, root] } };
  }
  const request: BatchRecord['request'] = {
    ...record.request,
    paths: [root],
    destination: destination.mode === 'folder' ? { mode: 'folder', path: root } : destination,
    only: undefined,
    except: undefined,
  };
  return { ...record, request, state: 'done' };
}

function fromDescription(id: string, place: string, searched: string): Adoption {
  const top = topOf(place);
  const described = top === undefined ? entriesOfOtherHistory(place, searched) : readDescribed(place);
  const entries = described.map((entry) => asFound({ ...entry, state: stateOnDisk(entry, place) }));
  const root = top ?? commonFolderOf(entries) ?? searched;
  const locations = movedLocations(readLocations(batchFolder(id)), { from: root, to: root });
  const temporaries = entries.flatMap((entry) => stepsOf(entry, 'publish').map(({ from }) => from));
  return {
    record: recordFor(id, place, entries, root),
    entries,
    staging: [...new Set(temporaries.map((path) => dirname(path)))],
    locations: [...locations, { role: 'originals', folder: place }],
  };
}

/** The path under which the history knows this place. A place of history version 1 is recognised by its files' names. */
function formerPlace(batch: LoadedBatch, place: string): string | undefined {
  const keys = new Set(readDescribed(place).map(({ key }) => key));
  const entries = batch.entries.filter(({ key }) => keys.size === 0 || keys.has(key));
  const kept = entries.flatMap((entry) => keptFilesOf(entry, batch.folder));
  return placesOf(entries)
    .filter((each) => (topOf(each) === undefined) === (topOf(place) === undefined))
    .find((each) =>
      kept.some((path) => isWithin(path, each) && statIfReachable(place + path.slice(each.length))),
    );
}

/** The id of a copied batch. It depends only on the copy's path, and sorts just after the original's id. */
function idOfCopy(id: string, place: string): string {
  return id + Number.parseInt(new Digest().addText(place).toString(), 10).toString(36);
}

/** Returns the batch that the place belongs to now, or undefined if a newer Twofork made it. */
export async function adoptPlace(id: string, place: string, searched: string): Promise<string | undefined> {
  const record = readBatch(id);
  if (!record && faultOfRecord(id) === 'newer') return undefined;
  const batch = record && loadBatch(record);
  const isKnown = batch?.places.some((each) => realPath(each) === realPath(place));
  if (isKnown && record?.state !== 'undone' && record?.state !== 'cleared') return id;

  const was = batch && formerPlace(batch, place);
  if (!batch || was === undefined) await adopt(id, () => fromDescription(id, place, searched));
  else if (isKnown || !statIfReachable(was)) await followMove(id, moveOfPlace(was, place));
  else {
    const [copy, move] = [idOfCopy(id, place), moveOfPlace(was, place)];
    await adopt(copy, () => {
      if (readBatch(copy)) return undefined;
      const { record: moved, locations, ...rest } = afterMove(batch, move);
      const own = locations.filter(({ folder }) => isWithin(folder, move.to));
      return { ...rest, record: { ...moved, id: copy, items: 0, written: undefined }, locations: own };
    });
    return copy;
  }
  return id;
}

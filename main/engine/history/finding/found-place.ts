// Gives a place that was found to a batch: one that the history knows, a copy of that, or one read from the place.
import { basename, dirname } from 'node:path';
import * as v from 'valibot';
import { statIfReachable } from '../../../platform/files';
import { twoforkHome } from '../../../platform/home';
import { Digest } from '../../commit/digest';
import { stepsOf, withPaths } from '../../commit/journal/entry';
import { childPath, isWithin, nearestExisting, realPath } from '../../paths';
import { adopt, type Adoption, afterMove, asFound, followMove, movedLocations } from './adoption';
import { batchFolder, type BatchRecord, readBatch } from '../batches/batch';
import { confine, moveOfPlace, readDescribed } from '../batches/descriptions';
import { entrySchema } from '../batches/entry-schema';
import type { EntryState, JournalEntry } from '../../commit/journal/journal-records';
import { keptFilesOf, loadBatch, type LoadedBatch, placesOf } from '../batches/loaded-batch';
import { readLocations } from '../../commit/journal/locations';
import { commonFolderOf, faultOfRecord, rebuildRecord } from '../batches/lost-record';
import { topOf } from '../../commit/journal/places';
import { readJournal } from '../../commit/journal/read-journal';
import { above, moving } from '../batches/relocation';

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

/** A description is written before its steps, and says nothing of what came of them. */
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

/** Where the history has these originals. Those of history version 1 have only their names to tell by. */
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

// Rewrites a batch's paths, in its record and its journal, to where its files were found.
import fs from 'node:fs';
import { renameReplacing } from '../../../platform/files';
import { identifyVolume } from '../../../platform/mounts';
import { stepsOf, withPaths } from '../../commit/journal/entry';
import { childPath, isWithin, realPath } from '../../paths';
import { batchFolder, type BatchRecord, HISTORY_VERSION, readBatch, writeBatch } from '../batches/batch';
import { overlap, release } from '../batches/claims';
import { flushPresent } from '../../commit/journal/flush';
import { Journal } from '../../commit/journal/journal';
import { isUnsettled, type JournalEntry } from '../../commit/journal/journal-records';
import { measureKept } from '../batches/kept-files';
import { keptFilesOf, listedPlaces, loadBatch, type LoadedBatch } from '../batches/loaded-batch';
import { type Location, readLocations, writeLocations } from '../../commit/journal/locations';
import { faultOfRecord, rebuildRecord } from '../batches/lost-record';
import { RECORD_FILE } from '../../commit/journal/places';
import { readJournal } from '../../commit/journal/read-journal';
import { regionsOf } from '../batches/regions';
import { type Move, moving } from '../batches/relocation';
import { takeTurn } from '../undoing/turn';

const ENTRIES_PER_RECORD = 1000;

/** A copy to another disk may not have kept the originals' times. */
export function asFound(entry: JournalEntry): JournalEntry {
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
export function movedLocations(locations: Location[], { from, to }: Move): Location[] {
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
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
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
export function afterMove(batch: LoadedBatch, move: Move): Adoption {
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

// Deletes a batch's kept originals. Which of them are gone is read from the disk, so it needs no room.
import { basename } from 'node:path';
import { type ByteRange, rangeOf, readBytes } from '../../../../shared/model/bytes';
import { sameTime } from '../../../../shared/model/dates';
import { TwoforkError } from '../../../../shared/model/errors';
import { kindOfBatch, type LastCopy } from '../../../../shared/model/history';
import { lstat, statIfPresent, statIfReachable } from '../../../platform/files';
import { headerMatches, isSidecarName } from '../../../stores/sidecar-paths';
import {
  isCopy,
  isStanding,
  type JournalEntry,
  outputsOf,
  partsOfStamp,
  type StampedFile,
  stepsOf,
} from '../../commit/journal/entry';
import { flushPresent, movesFolder } from '../../commit/journal/folder-states';
import { loadSavedFrom } from '../../commit/journal/journal';
import { topOf } from '../../commit/journal/places';
import { isAsStamped } from '../../commit/stamp';
import { toFailure } from '../../failure';
import { isWithin } from '../../paths';
import { updateBatch } from '../batches/batch';
import { absentDisks, FIND_ADVICE, requireConnected } from '../batches/disks';
import {
  currentPaths,
  deleteOriginal,
  keptFilesOf,
  type LoadedBatch,
  measureKept,
  placesOf,
  tidyPlaces,
  unrecordedOriginals,
} from '../batches/loaded-batch';
import { EarlierEntries, type LaterStep, Trail } from '../batches/trail';
import { lostSource } from '../undoing/obstacles';

// Whether an item's outputs still hold what its kept originals hold.

function isCleared({ step, entry, batch }: LaterStep): boolean {
  if (step.op === 'move') return false;
  const files = step.op === 'keep' ? [step.to] : keptFilesOf({ ...entry, steps: [step] }, batch.folder);
  return files.some((path) => !statIfPresent(path));
}

function rewind(attributes: Map<string, ByteRange>, steps: LaterStep[]): void {
  for (const { step, batch } of [...steps].reverse()) {
    if (step.op !== 'attributes') continue;
    for (const [name] of step.written) attributes.delete(name);
    loadSavedFrom(batch.folder)(step.before, (values) =>
      values.forEach((value, name) => attributes.set(name, rangeOf(readBytes(value)))),
    );
  }
}

/** Once a later batch's original is cleared, its size and time are all that shows whether it was still our output. */
function wasUnchanged({ stamp, attributesOnly }: StampedFile, path: string, { step }: LaterStep): boolean {
  if (attributesOnly || step.op === 'move') return true;
  const { size, modified = 0 } = partsOfStamp(stamp);
  const isInsideFolder = step.op === 'keep' && step.to !== path;
  if (size === undefined || isInsideFolder) return true;
  const now = step.op === 'keep' ? { size: step.bytes, modified: step.modified } : partsOfStamp(step.stamp);
  return now.size === size && sameTime(now.modified ?? modified, modified);
}

/** Whether it kept an unrelated file that had the output's name. No output holds that file's content. */
function overwrote(entry: JournalEntry, { record }: LoadedBatch): boolean {
  if (record.request.options.onConflict !== 'overwrite' || kindOfBatch(record.request).removesOnly)
    return false;
  const main = outputsOf(entry).at(-1)?.path;
  return stepsOf(entry, 'keep').some(({ from }) => isCopy(entry) || (from === main && from !== entry.source));
}

/** A header describes one file. Any other sidecar that lies among the data files may describe them all. */
const mayBeShared = (name: string): boolean => isSidecarName(name) && headerMatches(name).length === 0;

class LastCopyCheck {
  private readonly earlier: EarlierEntries;
  private readonly earlierChecks = new Map<LoadedBatch, LastCopyCheck>();
  private readonly trail: Trail;
  private readonly current: (path: string) => string;
  private readonly members = new Map<LoadedBatch, Map<string, JournalEntry[]>>();
  private readonly verdicts = new Map<JournalEntry, string | undefined>();

  constructor(private readonly batch: LoadedBatch) {
    this.earlier = new EarlierEntries(batch.record);
    this.trail = new Trail(batch);
    this.current = currentPaths(batch);
  }

  /** The items that were taken out of each container. */
  private membersIn(batch: LoadedBatch): Map<string, JournalEntry[]> {
    let members = this.members.get(batch);
    if (members) return members;
    this.members.set(batch, (members = new Map()));
    const current = currentPaths(batch);
    for (const entry of batch.entries.filter(({ state }) => state === 'done')) {
      for (const container of (entry.needs ?? []).map(([path]) => current(path))) {
        if (!members.has(container)) members.set(container, []);
        members.get(container)?.push(entry);
      }
    }
    return members;
  }

  private faultOfOutput(entry: JournalEntry, output: StampedFile): string | undefined {
    if (isAsStamped(output, 'holds')) return undefined;
    const { path, steps } = this.trail.follow(entry, output.path);
    const cleared = steps.filter(isCleared);
    if (cleared.length === 0 && isAsStamped({ ...output, path }, 'holds', (now) => rewind(now, steps)))
      return undefined;
    // An item that only pushed this output aside did not take its content over.
    const wasConverted = (later: LaterStep): boolean =>
      wasUnchanged(output, path, later) && !isCopy(later.entry) && !overwrote(later.entry, later.batch);
    if (cleared.length > 0 && cleared.every(wasConverted))
      return this.faultOfAny(steps.map((later) => [later.entry, later.batch]));
    const what = cleared.length > 0 || statIfPresent(path) ? 'has changed' : 'has been moved or deleted';
    return `Its output "${basename(output.path)}" ${what}.`;
  }

  private faultOfAny(entries: [JournalEntry, LoadedBatch][]): string | undefined {
    for (const [entry, batch] of entries) {
      if (!this.verdicts.has(entry))
        this.verdicts.set(entry, undefined).set(entry, this.faultOfOutputs(entry, batch));
      const fault = this.verdicts.get(entry);
      if (fault) return fault;
    }
    return undefined;
  }

  private faultOfOutputs(entry: JournalEntry, batch: LoadedBatch): string | undefined {
    const outputs = [...outputsOf(entry), ...(entry.heldIn ?? [])];
    const keeps = stepsOf(entry, 'keep');
    const members = keeps.flatMap(({ from }) => this.membersIn(batch).get(from) ?? []);
    const isMeantToGo = entry.minor || keeps.length === 0 || kindOfBatch(batch.record.request).removesOnly;
    if (outputs.length + members.length === 0 && !isMeantToGo)
      return 'The history does not say which output holds it.';
    for (const output of outputs.reverse()) {
      const fault = this.faultOfOutput(entry, output);
      if (fault) return fault;
    }
    return this.faultOfAny(members.map((member) => [member, batch]));
  }

  /** A program that had the original open may have written on. */
  private wasWrittenTo(entry: JournalEntry): boolean {
    return stepsOf(entry, 'keep').some(({ to, bytes, modified, copied }) => {
      const stats = statIfPresent(this.current(to));
      if (copied || !stats?.isFile() || stats.nlink > 1) return false;
      return stats.size !== bytes || !sameTime(stats.mtimeMs, modified ?? stats.mtimeMs);
    });
  }

  /** A shared sidecar also holds the records of the files that earlier batches replaced, and keep for undo. */
  private faultOfEarlierReaders(entry: JournalEntry): string | undefined {
    const shared = stepsOf(entry, 'keep').filter(({ from }) => mayBeShared(basename(from)));
    for (const { entry: reader, batch } of shared.flatMap(({ from }) => this.earlier.readersOf(from))) {
      if (isCopy(reader) || batch.record.state === 'cleared') continue;
      const check = this.earlierChecks.get(batch) ?? new LastCopyCheck(batch);
      this.earlierChecks.set(batch, check);
      const fault = check.faultOfOutputs(reader, batch);
      if (fault) return `It holds the record of "${basename(reader.source)}". ${fault}`;
    }
    return undefined;
  }

  /** Whether the earlier output at this path was made from sources that are still as they were. */
  private canBeMadeAgain(path: string, successor: JournalEntry): boolean {
    const writer = this.earlier.writerOf(path);
    if (!writer || !isCopy(writer.entry) || lostSource(writer.entry) !== undefined) return false;
    // Stamps leave out a source's content. Another file of the same size and date shows by its change time, or by
    // an output that nothing else explains.
    const written = Date.parse(writer.batch.record.startedAt);
    if (writer.entry.needs?.some(([source]) => lstat(source).ctimeMs > written + 1)) return false;
    const termsOf = ({ needs }: JournalEntry, { record }: LoadedBatch): string =>
      JSON.stringify([needs, record.request.options]);
    return termsOf(writer.entry, writer.batch) !== termsOf(successor, this.batch);
  }

  /** A watch rule puts a new output in the place of an earlier one, and cannot tell an edit from another document. */
  private keepsLastVersion(entry: JournalEntry): boolean {
    if (!isCopy(entry)) return false;
    const replaced = [
      ...stepsOf(entry, 'keep').map(({ from }) => from),
      ...stepsOf(entry, 'attributes').flatMap(({ path, before }) => (before.length > 0 ? path : [])),
    ];
    return replaced.some((path) => !this.canBeMadeAgain(path, entry));
  }

  /** Undefined when its originals can go. */
  reasonToKeep(entry: JournalEntry): string | undefined {
    if (entry.state !== 'done') return 'Its conversion was cut short, and could not be put in order.';
    if (overwrote(entry, this.batch)) return 'It made way for a different file.';
    try {
      if (this.wasWrittenTo(entry)) return 'It has been written to since it was converted.';
      if (this.keepsLastVersion(entry))
        return 'It is an earlier output, and the file that it was made from has changed or gone.';
      return this.faultOfOutputs(entry, this.batch) ?? this.faultOfEarlierReaders(entry);
    } catch (error) {
      return `Its output cannot be read. ${toFailure(error).message}`;
    }
  }
}

export const UNRECORDED = 'The history has no record of this original.';

/** Refuses when originals and outputs are both missing, which means that their disk or folder is away. */
function requireReachable(batch: LoadedBatch, force: boolean): void {
  const { record, folder } = batch;
  const current = currentPaths(batch);
  const keeping = batch.entries.filter((entry) => isStanding(entry) && keptFilesOf(entry, folder).length > 0);
  const [disk] = absentDisks(record);
  const isAway = (place: string): boolean => {
    const top = topOf(place);
    if (top === undefined || statIfReachable(place)) return false;
    if (disk !== undefined || force) return disk !== undefined;
    return !keeping
      .flatMap(outputsOf)
      .some(({ path }) => isWithin(current(path), top) && statIfReachable(current(path)));
  };
  const missing = placesOf(keeping).map(current).find(isAway);
  const checksOutputs = keeping.length > 0 && !force && !kindOfBatch(record.request).removesOnly;
  if (missing === undefined) return checksOutputs ? requireConnected(record) : undefined;
  const cause = disk === undefined ? 'its folder has moved, or its disk' : disk;
  throw new TwoforkError(
    'not-found',
    `The originals of batch ${record.id} are not at ${missing}: ${cause} is not connected.`,
    `Connect the disk, and try again. ${FIND_ADVICE}`,
  );
}

function lastCopiesOf(
  entry: JournalEntry,
  files: string[],
  reason: string,
  current: (path: string) => string,
): LastCopy[] {
  const pathOf = (kept: string): string =>
    stepsOf(entry, 'keep').find(({ to }) => current(to) === kept)?.from ?? entry.source;
  return files.map((kept) => ({ path: pathOf(kept), kept, reason }));
}

/** Entries that remove or rename a folder. They stay with any last copy, since undo needs them to restore its folder. */
const shapesFolders = (entry: JournalEntry): boolean => entry.minor === true || movesFolder(entry);

export function clearOriginals(batch: LoadedBatch, force: boolean): LastCopy[] {
  const { record, folder } = batch;
  if (record.state !== 'cleared') requireReachable(batch, force);
  const current = currentPaths(batch);
  const check = new LastCopyCheck(batch);
  const unrecorded = unrecordedOriginals(batch);
  const lastCopies: LastCopy[] = force
    ? []
    : unrecorded.map((kept) => ({ path: kept, kept, reason: UNRECORDED }));
  const staying: JournalEntry[] = [];
  let going: JournalEntry[] = [];
  for (const entry of batch.entries.filter(isStanding)) {
    const files = keptFilesOf(entry, folder).map(current).filter(statIfReachable);
    const reason = force || files.length === 0 ? undefined : check.reasonToKeep(entry);
    if (reason) lastCopies.push(...lastCopiesOf(entry, files, reason, current));
    if (files.length > 0) (reason ? staying : going).push(entry);
  }
  if (staying.length > 0) {
    going.filter(shapesFolders).forEach((entry) => staying.push(entry));
    going = going.filter((entry) => !shapesFolders(entry));
  }
  const hasWork = going.length > 0 || (force && unrecorded.length > 0);
  if (!hasWork && (lastCopies.length > 0 || record.keptBytes === 0)) return lastCopies;

  // Marked first, so that undo does not take a cleared original for one that someone has removed.
  updateBatch({ ...record, state: 'partly-cleared' });
  const folders = [folder, ...batch.places.map((place) => topOf(place) ?? folder)];
  flushPresent(folders);
  for (const entry of going) for (const { to } of stepsOf(entry, 'keep')) deleteOriginal(current(to));
  if (force) unrecorded.forEach(deleteOriginal);
  tidyPlaces(batch, staying);
  flushPresent(folders);
  if (batch.places.some((place) => topOf(place) !== undefined)) requireConnected(record);
  const { count, bytes } = measureKept(batch);
  updateBatch({ ...record, state: count > 0 ? 'partly-cleared' : 'cleared', keptBytes: bytes });
  flushPresent([folder]);
  return lastCopies;
}

import type { UndoResult } from '../../../../shared/model/history';
import { removeIfPresent, statIfPresent } from '../../../platform/files';
import { haveSameContent } from '../../commit/copied-originals';
import { isCopy, type JournalEntry, stepsOf } from '../../commit/journal/entry';
import { isComplete, removeIfEmpty, revert } from '../../commit/steps';
import { toFailure } from '../../failure';
import { childPath } from '../../paths';
import { batchFolder, readBatch, startOf, unlessFull } from '../batches/batch';
import { DeferringJournal, tidyAfterUndo } from './settle';
import { absentDisks, requireConnected } from '../batches/disks';
import { flushReverted, foldersTouchedBy, keepingFolders } from '../../commit/journal/folder-states';
import { loadSavedFrom } from '../../commit/journal/journal';
import type { JournalContents } from '../../commit/journal/read-journal';
import { keptFilesOf, placesOf } from '../batches/loaded-batch';
import { findObstacle, isPartlyBack, type Obstacle, type Overtaken } from './obstacles';
import { RECORD_FILE } from '../../commit/journal/places';

const GROUP = 500;

/** Splits entries into groups of one commit each. A group is checked and then reverted, so its entries must be independent. */
function* independentGroups(entries: JournalEntry[]): Generator<JournalEntry[]> {
  let group: JournalEntry[] = [];
  let sequence = '';
  for (const entry of entries) {
    const [own = ''] = entry.key.split('.');
    if (group.length > 0 && (own !== sequence || group.length === GROUP)) {
      yield group;
      group = [];
    }
    sequence = own;
    group.push(entry);
  }
  if (group.length > 0) yield group;
}

/** Whether undoing it restores something, and so must be flushed. Undoing a copy only removes a file. */
const bringsBack = (entry: JournalEntry): boolean =>
  entry.steps.some(({ op }) => op === 'keep' || op === 'rmdir') || (!isCopy(entry) && !entry.minor);

/** A file restored just as its disk was pulled lands in the empty mount point. It can go: the history still has it. */
function removeFromMountPoint(entry: JournalEntry): void {
  for (const step of entry.steps) {
    if (step.op === 'rmdir') removeIfEmpty(step.path);
    else if (step.op === 'keep' && step.copied && haveSameContent(step.from, step.to))
      removeIfPresent(step.from);
  }
}

class Undoing {
  readonly result: UndoResult & { unresolved: boolean };
  readonly journal: DeferringJournal;
  private readonly folder: string;
  private readonly record: ReturnType<typeof readBatch>;

  constructor(
    private readonly id: string,
    run: number,
    private readonly overtaken: Overtaken,
  ) {
    this.folder = batchFolder(id);
    this.record = readBatch(id);
    this.result = { batch: id, restored: 0, leftAlone: [], unresolved: false };
    this.journal = new DeferringJournal(this.folder, `${run}-undo`);
  }

  private settle(group: JournalEntry[], state: JournalEntry['state']): void {
    if (group.length > 0) this.journal.append({ type: 'settled', state, keys: group.map(({ key }) => key) });
    for (const entry of group) entry.state = state;
  }

  private survives(entry: JournalEntry, work: () => Obstacle | undefined): boolean {
    let obstacle: Obstacle | undefined;
    try {
      obstacle = work();
    } catch (error) {
      obstacle = {
        path: stepsOf(entry, 'publish').at(-1)?.to ?? entry.source,
        reason: toFailure(error).message,
      };
    }
    if (obstacle) this.result.leftAlone.push(obstacle);
    return !obstacle;
  }

  /** On a full disk even removing an attribute can fail. Deleting the spare copies of batch.json frees a block for it. */
  private revert(entry: JournalEntry): void {
    const attempt = (): void => revert(entry, loadSavedFrom(this.folder));
    if (unlessFull(attempt)) return;
    for (const place of placesOf([entry])) removeIfPresent(childPath(place, RECORD_FILE));
    attempt();
  }

  private wasCleared(entry: JournalEntry): boolean {
    if (this.record?.state !== 'partly-cleared') return false;
    return keptFilesOf(entry, this.folder).some((path) => !statIfPresent(path));
  }

  /** Returns the entries that can be undone, each with the path of its output if that has moved or gone. */
  private examine(group: JournalEntry[]): Map<JournalEntry, string | undefined> {
    const ready = new Map<JournalEntry, string | undefined>();
    const startedAt = this.record?.startedAt ?? startOf(this.id);
    for (const entry of group) {
      this.survives(entry, () => {
        if (this.wasCleared(entry)) return undefined;
        const obstacle = findObstacle(entry, this.folder, this.overtaken);
        if (obstacle && !isPartlyBack(entry, startedAt)) return obstacle;
        const missing = obstacle ? [] : stepsOf(entry, 'publish').filter(({ to }) => !statIfPresent(to));
        return void ready.set(entry, missing.at(-1)?.to);
      });
    }
    return ready;
  }

  undoGroup(group: JournalEntry[]): void {
    const { result, journal, record } = this;
    const missing = this.examine(group);
    const ready = [...missing.keys()];
    if (ready.length === 0) return;
    const isDurable = ready.some(bringsBack);
    const undone = new Set<JournalEntry>();
    keepingFolders(foldersTouchedBy(ready), ready, journal, () => {
      this.settle(ready, 'undoing');
      if (isDurable) journal.sync();
      for (const entry of ready) {
        if (this.survives(entry, () => void this.revert(entry))) undone.add(entry);
      }
    });
    if (isDurable) flushReverted(ready);
    if (record && record.version > 1 && absentDisks(record).length > 0) {
      // What reached the disk before it was pulled is for recovery to find out.
      ready.forEach(removeFromMountPoint);
      requireConnected(record);
    }

    const stopped = ready.filter((entry) => !undone.has(entry));
    const untouched = stopped.filter((entry) => isComplete(entry));
    this.settle(untouched, 'done');
    this.settle([...undone], 'undone');
    result.unresolved ||= untouched.length < stopped.length;
    for (const entry of undone) {
      const path = missing.get(entry);
      if (path !== undefined) (result.missingOutputs ??= []).push(path);
      if (!entry.minor) result.restored++;
    }
  }
}

/** Takes back every finished entry, the last one first. Returns `unresolved` when one stopped half-way. */
export function undoEntries(
  id: string,
  { entries, nextRun }: JournalContents,
  overtaken: Overtaken,
): UndoResult & { unresolved: boolean } {
  const undoing = new Undoing(id, nextRun, overtaken);
  try {
    const finished = entries.filter(({ state }) => state === 'done');
    for (const group of independentGroups(finished.reverse())) undoing.undoGroup(group);
    tidyAfterUndo(entries, undoing.journal);
  } finally {
    undoing.journal.close();
  }
  return undoing.result;
}

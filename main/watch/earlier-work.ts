import type { ItemResult, Notice } from '../../shared/model/job';
import { removeIfPresent, statIfReachable } from '../platform/files';
import { type Finished, type Ledger, mainInputOf } from './rule-ledger';
import { currentStamp, fileIdOf, haveSameContent, isFolderStamp, stampOf } from './stamps';
import type { RuleContext } from './rule-context';
import { isWritten, partsOf } from './watch-job';

export { restoredRecord, wasUndone } from '../released/watch';

const MAYBE_ANOTHER_FILE: Notice = {
  code: 'note',
  message:
    'A new file has taken this name, as happens when an editor saves, so the earlier output was replaced. If it is a different document, undo brings the earlier output back.',
};

/** The records of this item, and of any of its parts that came early and was taken for an item. */
export function earlierRecords(ledger: Ledger, { source, inputs }: ItemResult): Finished[] {
  return [...new Set([source, ...inputs])].flatMap((path) => ledger.get(path) ?? []);
}

/** An output that someone has changed is theirs now, and so is the other half of its pair. */
function untouchedOutputs({ outputs }: Finished): string[] {
  const present = outputs.flatMap(({ path, stamp }) => {
    const now = currentStamp(path);
    return now === undefined || isFolderStamp(now) ? [] : [{ path, isUntouched: now === stamp }];
  });
  return present.every(({ isUntouched }) => isUntouched) ? present.map(({ path }) => path) : [];
}

/**
 * Whether the file that has a record's name now is the one that it was made from. An editor's save by rename
 * looks just like another file moved over it, unless the name was seen vacant in between.
 */
function successorOf(record: Finished): 'same' | 'different' | 'unknown' {
  const main = mainInputOf(record);
  const stats = main && statIfReachable(main.path);
  if (!main || !stats) return 'unknown';
  if (main.fileId !== undefined && main.fileId === fileIdOf(stats)) return 'same';
  if (!stats.isDirectory() && main.stamp === stampOf(main.path, stats)) return 'same';
  const becameFolder = stats.isDirectory() && !isFolderStamp(main.stamp);
  return record.departed || becameFolder ? 'different' : 'unknown';
}

/** Adds a warning if the outputs that the item replaced may have come from another file. Call it before recording the item. */
export function withReplacementNotice(ledger: Ledger, item: ItemResult, superseded?: string[]): ItemResult {
  const isInDoubt = (record: Finished): boolean =>
    record.outputs.some(({ path }) => superseded?.includes(path)) && successorOf(record) !== 'same';
  return superseded && isWritten(item) && earlierRecords(ledger, item).some(isInDoubt)
    ? { ...item, notices: [...item.notices, MAYBE_ANOTHER_FILE] }
    : item;
}

/**
 * A folder's header that came long before the folder was taken for an orphan. The empty file that it became
 * stands where the folder must go, and the engine puts no folder in a file's place.
 */
export function removeStandIns(ledger: Ledger, items: readonly ItemResult[]): void {
  for (const item of items.filter(({ kind }) => kind === 'folder')) {
    const orphans = earlierRecords(ledger, item).filter(({ source }) => source !== item.source);
    for (const path of orphans.flatMap(untouchedOutputs)) {
      if (statIfReachable(path)?.size === 0) removeIfPresent(path);
    }
  }
}

/** The `supersede` of a job that converts these items into another folder. */
export function supersededBy(ledger: Ledger, items: readonly ItemResult[]): Record<string, string[]> {
  const claimed = new Set<Finished>();
  const superseded: Record<string, string[]> = {};
  for (const item of items) {
    // The members of a container share its path, and only the first takes the place of an early copy of it.
    const records = earlierRecords(ledger, item).filter(
      (record) => !claimed.has(record) && successorOf(record) !== 'different',
    );
    for (const record of records) claimed.add(record);
    const outputs = records.flatMap(untouchedOutputs);
    if (outputs.length > 0) superseded[item.source] = outputs;
  }
  return superseded;
}

/** The item's record, if the item is unchanged since. It can be planned again because it shares a file with others. */
export function currentRecord(
  ledger: Ledger,
  item: ItemResult,
  stampNow: (path: string) => string | undefined = currentStamp,
): Finished | undefined {
  const record = ledger.get(item.source);
  const parts = partsOf(item);
  const isCurrent =
    record?.inputs.length === parts.length &&
    record.inputs.every(({ path, stamp, seen = stamp }) => parts.includes(path) && seen === stampNow(path));
  return isCurrent ? record : undefined;
}

/**
 * Whether to leave alone an item that undo has put back. A rule that writes to another folder does so only if
 * it has already converted the same files.
 */
export function isLeftUndone(
  { spec, ledger, undos }: Pick<RuleContext, 'spec' | 'ledger' | 'undos'>,
  item: ItemResult,
): boolean {
  if (!undos.hasPutBack(item)) return false;
  if (spec.destination.mode === 'replace') return true;
  const inputs = ledger.get(item.source)?.inputs ?? [];
  return (
    inputs.length === partsOf(item).length &&
    inputs.every(({ path, stamp }) => haveSameContent(stamp, currentStamp(path)))
  );
}

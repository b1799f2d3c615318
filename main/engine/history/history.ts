// What the History screen and the history and undo commands call.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { BatchSummary, UndoResult } from '../../../shared/model/history';
import { removeTree } from '../spool';
import { batchFolder, batchIds, type BatchRecord, readBatch, tally, writeBatch } from './batch';
import { abandon, type Claim, overlap, release, saveClaim } from './claims';
import { type JournalEntry, readJournal, SAVED_SUFFIX } from './journal';
import { recoverInterrupted } from './recover';
import { regionsOf } from './regions';
import { removeEmptyKeeps } from './tidy';
import { takeTurn } from './turn';
import { undoEntries } from './undo';
import { statIfPresent } from '../../platform/files';
import { isWithin } from '../paths';

function canUndo({ state, items }: BatchRecord): boolean {
  return items > 0 && ['done', 'interrupted', 'partly-undone'].includes(state);
}

export function recover(): number {
  return recoverInterrupted().batches;
}

/** Newest first. */
export function listBatches(): BatchSummary[] {
  recoverInterrupted();
  return batchIds().map((id) => {
    const record = readBatch(id);
    if (record) {
      const { startedAt, state, request, items, failed, keptBytes } = record;
      return { id, startedAt, state, request, items, failed, keptBytes, canUndo: canUndo(record) };
    }
    const startedAt = `${id.replace(/^(....)(..)(..)-(..)(..)(..).*/, '$1-$2-$3T$4:$5:$6')}.000Z`;
    return { id, startedAt, state: 'unreadable', items: 0, failed: 0, keptBytes: 0, canUndo: false };
  });
}

function requireBatch(id: string): BatchRecord {
  const record = readBatch(id);
  if (record) return record;
  if (!batchIds().includes(id)) {
    throw new TwoforkError('not-found', `There is no batch "${id}".`, 'The history lists the batches.');
  }
  const advice = `Any originals that it kept are still in ${batchFolder(id)}, or beside the files in .twofork-originals.`;
  throw new TwoforkError('damaged', `The record of batch ${id} is damaged, or from a newer Twofork.`, advice);
}

/** Runs `work` with the batch to itself. It returns false to leave the batch for recovery. */
async function withBatch(id: string, work: (record: BatchRecord) => boolean): Promise<void> {
  const { reads, writes } = regionsOf(requireBatch(id).request);
  const { claim }: { claim: Claim } = await takeTurn(
    { reads, writes: [...writes, batchFolder(id)] },
    () => {},
  );
  let settled = false;
  try {
    claim.batch = id;
    saveClaim(claim);
    settled = work(requireBatch(id));
  } catch (error) {
    settled = error instanceof TwoforkError;
    throw error;
  } finally {
    (settled ? release : abandon)(claim);
  }
}

function isOvertaken({ id, request }: BatchRecord): boolean {
  const regions = regionsOf(request);
  const later = batchIds()
    .filter((other) => other > id)
    .map(readBatch);
  return later.some(
    (other) =>
      other?.request.destination.mode === 'replace' &&
      other.state !== 'undone' &&
      overlap(regions, regionsOf(other.request)),
  );
}

/** By default, the newest batch that can be undone. */
export async function undoBatch(id?: string): Promise<UndoResult> {
  const batch = id ?? listBatches().find((summary) => summary.canUndo)?.id;
  if (batch === undefined)
    throw new TwoforkError('not-found', 'There is nothing to undo.', 'The history lists the batches.');
  let result: UndoResult = { batch, restored: 0, leftAlone: [] };
  await withBatch(batch, (record) => {
    if (!canUndo(record)) {
      const reason = { undone: 'was undone already', cleared: 'has had its originals cleared' }[
        record.state as string
      ];
      throw new TwoforkError(
        'unsupported',
        `Batch ${batch} ${reason ?? 'changed nothing'}.`,
        'There is nothing to bring back.',
      );
    }
    const contents = readJournal(batchFolder(batch));
    const { unresolved, ...undone } = undoEntries(batch, contents, isOvertaken(record));
    result = undone;
    const { items, keptBytes } = tally(contents.entries);
    const state = items > 0 || undone.leftAlone.length > 0 ? 'partly-undone' : 'undone';
    writeBatch({ ...record, state, keptBytes }, true);
    if (state === 'undone') removeSavedAttributes(batch);
    return !unresolved;
  });
  return result;
}

function removeSavedAttributes(id: string): void {
  for (const name of fs.readdirSync(batchFolder(id))) {
    if (name.endsWith(SAVED_SUFFIX)) fs.unlinkSync(join(batchFolder(id), name));
  }
}

/** Tells a disk that is away from one whose kept originals someone has deleted by hand. */
function hasOutputs(entries: readonly JournalEntry[]): boolean {
  return entries.some(({ steps }) =>
    steps.some(
      (step) =>
        (step.op === 'publish' && statIfPresent(step.to)) ||
        (step.op === 'attributes' && statIfPresent(step.path)),
    ),
  );
}

/** Deletes a batch's kept originals for good. Those of an item that is not known to be whole stay. */
export function clearKeptOriginals(id: string): Promise<void> {
  return withBatch(id, (record) => {
    if (record.state === 'undone') return true;
    const { entries } = readJournal(batchFolder(id));
    const keeps = entries
      .filter(({ state }) => state === 'done')
      .flatMap(({ steps }) => steps.filter((step) => step.op === 'keep'));
    if (keeps.length === 0 && record.keptBytes === 0) return true;
    const elsewhere = keeps.filter(({ to }) => !isWithin(to, batchFolder(id)));
    if (elsewhere[0] && !elsewhere.some(({ to }) => statIfPresent(to)) && !hasOutputs(entries)) {
      throw new TwoforkError(
        'not-found',
        `The originals of batch ${id} are not at ${dirname(elsewhere[0].to)}.`,
        'Connect their disk, and try again.',
      );
    }
    // Marked first: a batch with half of its originals must not look as if it could be undone.
    writeBatch({ ...record, state: 'cleared', keptBytes: 0 }, true);
    for (const { to } of keeps) removeTree(to);
    if (!entries.some(({ state }) => state === 'open' || state === 'undoing')) removeSavedAttributes(id);
    removeEmptyKeeps(entries);
    return true;
  });
}

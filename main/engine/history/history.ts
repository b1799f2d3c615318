// What the History screen and the history and undo commands call.
import { TwoforkError } from '../../../shared/model/errors';
import type { BatchSummary, ClearOptions, ClearResult, UndoResult } from '../../../shared/model/history';
import { isConnected, type VolumeIdentity } from '../../platform/mounts';
import { batchIds, type BatchRecord, canUndo, readBatch, startOf } from './batches/batch';
import { isLive, readClaims } from './batches/claims';
import { clearOriginals, UNRECORDED } from './clearing/clear';
import { absentDisks, requireConnected } from './batches/disks';
import { unrecordedOriginals } from './batches/loaded-batch';
import { markUnclaimed, recoverInterrupted, withBatch } from './undoing/recover';
import { recordOutcome } from './undoing/settle';
import { Trail } from './batches/trail';
import { undoEntries } from './undoing/undo';

export function recover(): number {
  markUnclaimed(batchIds());
  return recoverInterrupted().batches;
}

/** Asks once about each disk, however many batches are on it. */
function rememberingConnections(): (volume: VolumeIdentity) => boolean {
  const known = new Map<string, boolean>();
  return (volume) => {
    const key = `${volume.id}:${volume.mountPoint}`;
    if (!known.has(key)) known.set(key, isConnected(volume));
    return known.get(key) === true;
  };
}

/** Newest first. */
export function listBatches(): BatchSummary[] {
  recover();
  const isThere = rememberingConnections();
  const awaitingRecovery = new Set(readClaims().flatMap((claim) => (isLive(claim) ? [] : claim.batch)));
  return batchIds().map((id): BatchSummary => {
    const record = readBatch(id);
    if (!record)
      return {
        id,
        startedAt: startOf(id),
        state: 'unreadable',
        items: 0,
        failed: 0,
        keptBytes: 0,
        canUndo: false,
      };
    const { startedAt, request, items, written, failed, keptBytes } = record;
    // How far it came is not known until its disk is back.
    const isCutShort = record.state === 'running' && awaitingRecovery.has(id);
    const state = isCutShort ? 'interrupted' : record.state;
    const summary = {
      id,
      startedAt,
      state,
      request,
      items,
      written,
      failed,
      keptBytes,
      canUndo: isCutShort || canUndo(record),
    };
    const notConnected = summary.canUndo || keptBytes > 0 ? absentDisks(record, { isThere }) : [];
    return notConnected.length > 0 ? { ...summary, notConnected } : summary;
  });
}

function requireUndoable(record: BatchRecord): void {
  if (canUndo(record) || record.state === 'running') requireConnected(record, { withSources: true });
  if (canUndo(record)) return;
  const reasons: Partial<Record<string, string>> = {
    undone: 'was undone already',
    cleared: 'has had its originals cleared',
  };
  const reason = reasons[record.state] ?? (record.keptBytes > 0 ? 'has lost its journal' : 'changed nothing');
  throw new TwoforkError('unsupported', `Batch ${record.id} ${reason}.`, 'There is nothing to bring back.');
}

/** By default, the newest batch that can be undone. */
export async function undoBatch(id?: string): Promise<UndoResult> {
  const chosen = id ?? listBatches().find((summary) => summary.canUndo)?.id;
  if (chosen === undefined)
    throw new TwoforkError('not-found', 'There is nothing to undo.', 'The history lists the batches.');
  return withBatch(chosen, async (batch) => {
    requireUndoable(batch.record);
    const trail = new Trail(batch);
    if (batch.record.version === 2)
      await (await import('./undoing/unlisted-indexes')).listIndexes(batch, trail);
    const { unresolved, ...result } = undoEntries(chosen, batch, (entry, path) =>
      trail.isOvertaken(entry, path),
    );
    for (const path of unrecordedOriginals(batch)) result.leftAlone.push({ path, reason: UNRECORDED });
    const { state, written } = recordOutcome(batch, unresolved || result.leftAlone.length > 0);
    const isWhole = state === 'undone' && batch.record.state === 'done';
    return isWhole ? { ...result, written } : result;
  });
}

/** Deletes a batch's kept originals for good. Unless forced, it leaves and returns those that are last copies. */
export function clearKeptOriginals(id: string, { force = false }: ClearOptions = {}): Promise<ClearResult> {
  return withBatch(id, (batch) => ({ batch: id, lastCopies: clearOriginals(batch, force) }));
}

// Finds the batches that a dead process left unfinished, and has them settled.
import { setTimeout } from 'node:timers/promises';
import { TwoforkError } from '../../../../shared/model/errors';
import { statIfPresent } from '../../../platform/files';
import { isUnsettled } from '../../commit/journal/entry';
import { readJournal } from '../../commit/journal/read-journal';
import { KEPT_FOLDER } from '../../own-files';
import { removeAbandonedSpools } from '../../spool/folders';
import {
  batchFolder,
  batchIds,
  type BatchRecord,
  faultOfRecord,
  isKnownVersion,
  readBatch,
  rebuildRecord,
  unlessFull,
} from '../batches/batch';
import {
  abandon,
  addAbandonedClaim,
  type Claim,
  isLive,
  overlap,
  readClaims,
  type Regions,
  regionsOf,
  release,
  saveClaim,
  tryClaim,
} from '../batches/claims';
import { absentDisks } from '../batches/disks';
import { forgetBatch, listedPlaces, loadBatch, type LoadedBatch } from '../batches/loaded-batch';
import { settleBatch } from './settle';

/** A job looks only at this many batches for one that has lost its claim. The history's own commands look at all. */
const RECENT_BATCHES = 3;

/** For a batch whose record is blank. Undefined when it had done nothing, and is forgotten. */
function recordAfterCut(id: string): BatchRecord | undefined {
  const { entries, staging } = readJournal(batchFolder(id));
  if (entries.length + staging.size === 0 && forgetBatch(id)) return undefined;
  return rebuildRecord(id, listedPlaces(id), entries);
}

/** Returns false when it has to be tried again by a later run. */
function recoverBatch(id: string): boolean {
  if (!statIfPresent(batchFolder(id))) return true;
  const record = readBatch(id) ?? (faultOfRecord(id) === 'blank' ? recordAfterCut(id) : undefined);
  if (!record) return true;
  return absentDisks(record).length === 0 && settleBatch(loadBatch(record), true);
}

function isUnfinished(id: string): boolean {
  const record = readBatch(id);
  return record ? record.state === 'running' : faultOfRecord(id) === 'blank';
}

/** A claim is written before its batch and removed after it, so only a power cut leaves a batch without one. */
export function markUnclaimed(ids: readonly string[] = batchIds().slice(0, RECENT_BATCHES)): void {
  const unfinished = ids.filter(isUnfinished);
  if (unfinished.length === 0) return;
  const claimed = new Set(readClaims().map(({ batch }) => batch));
  for (const id of unfinished.filter((each) => !claimed.has(each) && isUnfinished(each))) {
    const request = readBatch(id)?.request;
    addAbandonedClaim(
      { reads: [], writes: [...(request ? regionsOf(request).writes : []), batchFolder(id)] },
      id,
    );
  }
}

/**
 * Recovers every batch whose process has died. `own` is the caller's claim; `blocked` says that a batch
 * inside it is being recovered by someone else.
 */
export function recoverInterrupted(own?: Claim): { batches: number; blocked: boolean } {
  removeAbandonedSpools();
  let batches = 0;
  let blocked = false;
  for (const dead of readClaims().filter((claim) => isKnownVersion(claim.version) && !isLive(claim))) {
    const claim = tryClaim({ reads: [], writes: [...dead.writes, dead.file] }, undefined, own);
    if (!claim) {
      blocked ||= own !== undefined && overlap(own, dead);
      continue;
    }
    try {
      // Someone else may have finished with it in the meantime.
      if (!statIfPresent(dead.file) || (dead.batch !== undefined && !recoverBatch(dead.batch))) continue;
      if (dead.batch !== undefined) batches++;
      release(dead);
    } finally {
      release(claim);
    }
  }
  return { batches, blocked };
}

const RETRY_MS = 100;

/** Waits until no other job is at work in these regions and all crashes there are recovered. */
export async function takeTurn(
  regions: Regions,
  onWaiting: () => void,
): Promise<{ claim: Claim; recovered: number }> {
  let recovered = 0;
  markUnclaimed();
  for (;;) {
    const claim = tryClaim(regions);
    if (claim) {
      try {
        const { batches, blocked } = recoverInterrupted(claim);
        recovered += batches;
        if (!blocked) return { claim, recovered };
      } catch (error) {
        release(claim);
        throw error;
      }
      release(claim);
    }
    onWaiting();
    // Two that collided must not try again in step.
    await setTimeout(RETRY_MS * (0.5 + Math.random()));
  }
}

function requireBatch(id: string): BatchRecord {
  const record = readBatch(id);
  if (record) return record;
  if (!batchIds().includes(id)) {
    throw new TwoforkError('not-found', `There is no batch "${id}".`, 'The history lists the batches.');
  }
  throw new TwoforkError(
    'damaged',
    `The record of batch ${id} is damaged, or from a newer Twofork.`,
    `Its originals are still in ${batchFolder(id)}, or in ${KEPT_FOLDER} beside its files. To mend a damaged record, find the folder that was converted (--find FOLDER, with "twofork history").`,
  );
}

/** A finished batch can have open entries too, when the lines that closed them are lost. */
function loadSettled(id: string): LoadedBatch {
  const batch = loadBatch(requireBatch(id));
  const isOpen = batch.record.state === 'running' || batch.entries.some(isUnsettled);
  if (!isOpen || absentDisks(batch.record).length > 0) return batch;
  settleBatch(batch, false);
  return loadBatch(requireBatch(id));
}

/** Runs `work` with the batch to itself. What it leaves unsettled falls to recovery. */
export async function withBatch<Result>(
  id: string,
  work: (batch: LoadedBatch) => Result | Promise<Result>,
): Promise<Result> {
  if (!readBatch(id) && batchIds().includes(id)) {
    markUnclaimed([id]);
    recoverInterrupted();
  }
  const { reads, writes } = regionsOf(requireBatch(id).request);
  const { claim } = await takeTurn({ reads, writes: [...writes, batchFolder(id)] }, () => {});
  let isInOrder = false;
  try {
    claim.batch = id;
    unlessFull(() => saveClaim(claim));
    const batch = loadSettled(id);
    const wasOpen = batch.entries.some(isUnsettled);
    try {
      const result = await work(batch);
      isInOrder = true;
      return result;
    } catch (error) {
      isInOrder = error instanceof TwoforkError;
      throw error;
    } finally {
      isInOrder &&= wasOpen || !batch.entries.some(isUnsettled);
    }
  } finally {
    (isInOrder ? release : abandon)(claim);
  }
}

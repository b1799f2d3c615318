// Finds the batches that a dead process left unfinished, and has them settled.
import { statIfPresent } from '../../../platform/files';
import { removeAbandonedSpools } from '../../spool';
import { batchFolder, batchIds, type BatchRecord, isKnownVersion, readBatch } from '../batches/batch';
import {
  addAbandonedClaim,
  type Claim,
  isLive,
  overlap,
  readClaims,
  release,
  tryClaim,
} from '../batches/claims';
import { absentDisks } from '../batches/disks';
import { forgetBatch } from '../batches/kept-files';
import { listedPlaces, loadBatch } from '../batches/loaded-batch';
import { faultOfRecord, rebuildRecord } from '../batches/lost-record';
import { readJournal } from '../../commit/journal/read-journal';
import { regionsOf } from '../batches/regions';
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

import { TwoforkError } from '../../../../shared/model/errors';
import { KEPT_FOLDER } from '../../own-files';
import { batchFolder, batchIds, type BatchRecord, readBatch } from '../batches/batch';
import { abandon, release, saveClaim } from '../batches/claims';
import { absentDisks } from '../batches/disks';
import { unlessFull } from '../batches/full-disk';
import { isUnsettled } from '../../commit/journal/journal-records';
import { loadBatch, type LoadedBatch } from '../batches/loaded-batch';
import { markUnclaimed, recoverInterrupted } from './recover';
import { regionsOf } from '../batches/regions';
import { settleBatch } from './settle';
import { takeTurn } from './turn';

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
export async function withBatch<Result>(id: string, work: (batch: LoadedBatch) => Result): Promise<Result> {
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
      const result = work(batch);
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

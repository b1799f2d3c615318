// The history's side of one running job.
import { TwoforkError } from '../../../shared/model/errors';
import type { JobEvent, JobRequest, JobTally } from '../../../shared/model/job';
import { makeFolders, statIfReachable } from '../../platform/files';
import { twoforkHome } from '../../platform/home';
import type { BatchGain, OpenBatch } from '../commit/committer';
import type { JournalEntry } from '../commit/journal/entry';
import { flushPresent } from '../commit/journal/folder-states';
import { DiskLog } from '../commit/journal/places';
import type { Control } from '../control';
import { asError, failureWhile } from '../failure';
import { nearestExisting } from '../paths';
import {
  batchFolder,
  batchIds,
  type BatchRecord,
  findResumable,
  forgetResumable,
  HISTORY_VERSION,
  newBatchId,
  readBatch,
  storedRequest,
  writeBatch,
} from './batches/batch';
import { abandon, type Claim, readClaims, regionsOf, release, saveClaim } from './batches/claims';
import { absentDisks } from './batches/disks';
import {
  forgetBatch,
  listedPlaces,
  loadBatch,
  measureKept,
  removePlaceIfEmpty,
  tidyPlaces,
} from './batches/loaded-batch';
import { recoverInterrupted, takeTurn } from './undoing/recover';

/** Older batches than this many are forgotten, unless they still keep originals. */
const BATCHES_REMEMBERED = 1000;
const SEQUENCES_PER_RUN = 1e9;

export class RunRecord {
  readonly batch: OpenBatch;
  /** What an interrupted run of the same job had finished. */
  readonly earlier: JournalEntry[] = [];
  private readonly record: BatchRecord;
  private sequence: number;
  private unresolved = false;

  /** Waits for its turn, and recovers whatever crashed in the same folders. */
  static async open(
    request: JobRequest,
    control: Control,
    onEvent: (event: JobEvent) => void,
  ): Promise<RunRecord> {
    let announced = false;
    const onWaiting = (): void => {
      if (control.cancelled) control.checkpoint();
      if (!announced) onEvent({ type: 'waiting' });
      announced = true;
    };
    try {
      const { claim, recovered } = await takeTurn(regionsOf(request), onWaiting);
      if (recovered > 0) onEvent({ type: 'recovered', batches: recovered });
      try {
        return new RunRecord(request, claim);
      } catch (error) {
        release(claim);
        throw error;
      }
    } catch (error) {
      if (error instanceof TwoforkError) throw error;
      const failure = failureWhile(`keep a history in ${twoforkHome()}`, error);
      throw asError({ ...failure, advice: 'Make that folder writable, or set TWOFORK_HOME to another.' });
    }
  }

  constructor(
    request: JobRequest,
    private readonly claim: Claim,
  ) {
    const now = new Date();
    const resumed = findResumable(storedRequest(request));
    const id = resumed?.id ?? newBatchId(now);
    const folder = batchFolder(id);
    const journal = resumed && loadBatch(resumed);
    const inPlace = request.destination.mode === 'replace';
    this.earlier = journal?.entries.filter(({ state }) => state === 'done') ?? [];
    this.batch = { id, folder, run: journal?.nextRun ?? 1, inPlace };
    this.sequence = this.batch.run * SEQUENCES_PER_RUN;
    this.record = {
      ...(resumed ?? { id, startedAt: now.toISOString(), items: 0, failed: 0, keptBytes: 0 }),
      version: HISTORY_VERSION,
      endedAt: undefined,
      written: undefined,
      state: 'running',
      request: storedRequest(request),
    };

    claim.batch = id;
    saveClaim(claim, inPlace);
    makeFolders(folder, 0o700);
    writeBatch(this.record, false, inPlace);
    this.noteDisks(inPlace);
    if (resumed) forgetResumable(storedRequest(request));
  }

  private noteDisks(durable: boolean): void {
    const disks = new DiskLog(this.batch.folder, durable);
    const note = (role: 'source' | 'output', folder: string): void => {
      const device = statIfReachable(nearestExisting(folder))?.dev;
      if (device !== undefined) disks.note(role, folder, device);
    };
    for (const folder of this.claim.writes) note('output', folder);
    for (const folder of this.claim.reads) note('source', folder);
  }

  nextSequence(): number {
    return this.sequence++;
  }

  add({ committed, keptBytes, unresolved }: BatchGain): void {
    this.record.items += committed;
    this.record.keptBytes += keptBytes;
    this.unresolved ||= unresolved;
  }

  /** Deletes a batch that changed nothing. Returns false, and leaves it, if any kept original is on disk after all. */
  private forget(): boolean {
    const loaded = loadBatch(this.record);
    tidyPlaces(loaded);
    this.record.keptBytes = measureKept(loaded).bytes;
    return forgetBatch(this.batch.id);
  }

  /** Returns the batch's id, unless it changed nothing and was dropped. A replace is on stable storage by then. */
  finish(failed: number, written?: JobTally['written']): string | undefined {
    // After an interrupted run, this run's counts are not those of the whole batch.
    const isWholeCount =
      written && written.files + written.folders > 0 && this.batch.run === 1 && !this.unresolved;
    const counts = { failed, written: isWholeCount ? written : undefined };
    const { record, claim, batch } = this;
    const request = { ...record.request, only: undefined, except: undefined };
    try {
      if (record.items === 0 && record.keptBytes === 0 && !this.unresolved && this.forget()) {
        release(claim);
        return undefined;
      }
      const isDurable = batch.inPlace === true || record.keptBytes > 0;
      if (isDurable && !this.unresolved) listedPlaces(batch.id).forEach(removePlaceIfEmpty);
      writeBatch(
        { ...record, ...counts, request, state: 'done', endedAt: new Date().toISOString() },
        isDurable,
      );
      if (isDurable) flushPresent([...claim.writes, batch.folder]);
      // A disk that was pulled may have missed its folders' times, which recovery gives back when it returns.
      if (this.unresolved || (batch.inPlace && absentDisks(record).length > 0)) this.leaveToRecovery();
      else release(claim);
    } catch {
      // Each item was flushed as it was committed, and the journal lets the next run complete the record.
      this.leaveToRecovery();
    }
    forgetOldBatches();
    return batch.id;
  }

  leaveToRecovery(): void {
    try {
      abandon(this.claim);
      recoverInterrupted();
    } catch {
      // The claim stays, and falls to recovery when this process ends.
    }
  }
}

function forgetOldBatches(): void {
  const old = batchIds().slice(BATCHES_REMEMBERED);
  const claimed = new Set(old.length > 0 ? readClaims().map(({ batch }) => batch) : []);
  for (const id of old) {
    const record = readBatch(id);
    const keepsNothing =
      record?.keptBytes === 0 &&
      (record.request.destination.mode !== 'replace' ||
        record.state === 'undone' ||
        record.state === 'cleared');
    if (!keepsNothing || record.state === 'running' || claimed.has(id)) continue;
    try {
      forgetBatch(id);
    } catch {
      // Another job is forgetting it too.
    }
  }
}

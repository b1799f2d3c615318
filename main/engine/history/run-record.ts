// The history's side of one running job.
import fs from 'node:fs';
import type { JobRequest } from '../../../shared/model/job';
import type { ChunkResult } from '../plan/task';
import type { JobContext } from '../session';
import { removeTree } from '../spool';
import {
  batchFolder,
  batchIds,
  type BatchRecord,
  HISTORY_VERSION,
  newBatchId,
  readBatch,
  storedRequest,
  writeBatch,
} from './batch';
import { abandon, type Claim, release, saveClaim } from './claims';
import { type JournalEntry, readJournal } from './journal';
import { recoverInterrupted } from './recover';
import { findResumable, forgetResumable } from './resume';

/** Older batches than this many are forgotten, unless they still keep originals. */
const BATCHES_REMEMBERED = 1000;
const SEQUENCES_PER_RUN = 1e9;

export class RunRecord {
  readonly batch: NonNullable<JobContext['batch']>;
  /** What an interrupted run of the same job had finished. */
  readonly earlier: JournalEntry[] = [];
  private readonly record: BatchRecord;
  private sequence: number;
  private unresolved = false;

  constructor(
    request: JobRequest,
    private readonly claim: Claim,
  ) {
    const now = new Date();
    const resumed = findResumable(request);
    const id = resumed?.id ?? newBatchId(now);
    const folder = batchFolder(id);
    const journal = resumed && readJournal(folder);
    this.earlier = journal?.entries.filter(({ state }) => state === 'done') ?? [];
    this.batch = { id, folder, run: journal?.nextRun ?? 1 };
    this.sequence = this.batch.run * SEQUENCES_PER_RUN;
    const fresh = {
      version: HISTORY_VERSION,
      id,
      startedAt: now.toISOString(),
      items: 0,
      failed: 0,
      keptBytes: 0,
    };
    this.record = { ...fresh, ...resumed, state: 'running', request: storedRequest(request) };

    claim.batch = id;
    saveClaim(claim);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeBatch(this.record, false);
    if (resumed) forgetResumable(request);
  }

  nextSequence(): number {
    return this.sequence++;
  }

  add({ committed, keptBytes, unresolved }: Omit<ChunkResult, 'outcomes'>): void {
    this.record.items += committed;
    this.record.keptBytes += keptBytes;
    this.unresolved ||= unresolved;
  }

  /** Returns the batch's id, unless it changed nothing and was dropped. */
  finish(failed: number): string | undefined {
    const { record, claim, batch } = this;
    if (record.items === 0 && record.keptBytes === 0 && !this.unresolved) {
      removeTree(batch.folder);
      release(claim);
      return undefined;
    }
    const request = { ...record.request, only: undefined, except: undefined };
    try {
      writeBatch({ ...record, request, failed, state: 'done' }, record.keptBytes > 0);
      if (this.unresolved) this.leaveToRecovery();
      else release(claim);
    } catch {
      // The disk is full. The files are in order, and the journal lets the next run complete the record.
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
  for (const id of batchIds().slice(BATCHES_REMEMBERED)) {
    const record = readBatch(id);
    const keepsNothing =
      record?.keptBytes === 0 &&
      (record.request.destination.mode !== 'replace' ||
        record.state === 'undone' ||
        record.state === 'cleared');
    if (!keepsNothing || record.state === 'running') continue;
    try {
      removeTree(batchFolder(id));
    } catch {
      // Another job is forgetting it too.
    }
  }
}

// Runs the engine, and writes what it reports into the queue's rows.
import type { JobHandle, JobSummary } from '../../../shared/model/job';
import { startJobInThread } from '../../engine/threads/in-thread';
import { ProgressMeter } from './progress-meter';
import type { Row, RowTable } from './row-table';
import type { Batch } from './running-batch';

export interface JobContext {
  table: RowTable;
  /** Marks the rows that this job writes. */
  job: number;
  onChange(): void;
}

/** Rows of the earlier plan stay until this one replaces them, so the list does not flicker. */
export class DryRun {
  found = 0;
  /** Resolves to false if it was abandoned. */
  readonly done: Promise<boolean>;
  private readonly handle: JobHandle;
  private isAbandoned = false;

  constructor(batch: Batch, { table, job, onChange }: JobContext) {
    const roots = new Set(batch.paths);
    this.handle = startJobInThread({ ...batch, origin: 'window', dryRun: true }, (event) => {
      if (this.isAbandoned) return;
      if (event.type === 'scanning') this.found = event.found;
      if (event.type === 'items') for (const result of event.results) table.plan(result, job, roots);
      onChange();
    });
    this.done = this.handle.done.then(() => !this.isAbandoned);
  }

  abandon(): void {
    this.isAbandoned = true;
    this.handle.cancel();
  }
}

export class Conversion {
  readonly meter: ProgressMeter;
  readonly handle: JobHandle;
  readonly done: Promise<JobSummary>;
  /** The app is quitting, so the batch is to be offered again at the next start. */
  isSuspended = false;

  constructor(batch: Batch, rows: Row[], { table, job, onChange }: JobContext) {
    const roots = new Set(batch.paths);
    const stages = rows.map(({ stage }) => stage);
    for (const row of rows) row.stage = 'queued';
    this.meter = new ProgressMeter((source) => {
      const result = table.withSource(source)?.result;
      return result && result.dataBytes + result.resourceBytes;
    });
    this.handle = startJobInThread({ ...batch, origin: 'window', checksums: true }, (event) => {
      this.meter.record(event);
      if (event.type === 'items') for (const result of event.results) table.settle(result, job, roots);
      if (event.type === 'progress') {
        const row = table.withSource(event.source);
        if (row?.stage === 'queued') row.fraction = event.fraction;
      }
      onChange();
    });
    // A row that the job never reached goes back to what it was.
    this.done = this.handle.done.finally(() =>
      rows.forEach((row, index) => {
        if (row.stage === 'queued') Object.assign(row, { stage: stages[index], fraction: undefined });
      }),
    );
  }
}

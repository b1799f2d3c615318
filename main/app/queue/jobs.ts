// Runs the engine, and writes what it reports into the queue's rows.
import type { JobEvent, JobHandle, JobSummary, PlanHandle } from '../../../shared/model/job';
import { startJobInThread, startPlanInThread } from '../../engine/in-thread';
import { coalesced } from '../coalesced';
import { ProgressMeter } from './progress-meter';
import type { Row, RowTable } from './row-table';
import type { Batch } from './running-batch';

/** Each redraw of the window takes time from the scan. */
const SCAN_REDRAW_MS = 300;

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
  private handle: PlanHandle | undefined;
  private isAbandoned = false;

  constructor(batch: Batch, { table, job, onChange }: JobContext) {
    const roots = new Set(batch.paths);
    const onChangeSoon = coalesced(onChange, SCAN_REDRAW_MS);
    let hasRows = false;
    this.handle = startPlanInThread({ ...batch, origin: 'window', dryRun: true }, (event) => {
      if (this.isAbandoned) return;
      if (event.type === 'scanning') this.found = event.found;
      if (event.type !== 'items') return onChangeSoon();
      for (const result of event.results) table.plan(result, job, roots);
      if (hasRows) onChangeSoon();
      else onChange();
      hasRows = true;
    });
    this.done = this.handle.done.then(() => !this.isAbandoned);
  }

  abandon(): void {
    this.isAbandoned = true;
    this.takePlan()?.discard();
  }

  /** Hands over the plan, which can be run or discarded only once. */
  takePlan(): PlanHandle | undefined {
    const { handle } = this;
    this.handle = undefined;
    return handle;
  }
}

export class Conversion {
  readonly meter: ProgressMeter;
  readonly handle: JobHandle;
  readonly done: Promise<JobSummary>;
  /** The app is quitting, so the batch is to be offered again at the next start. */
  isSuspended = false;
  /** Its scan came to an end, so every item has had its result. */
  sawAll = false;

  /** `plan` is the one that the list shows. Without it, the batch is planned as it runs. */
  constructor(batch: Batch, rows: Row[], { table, job, onChange }: JobContext, plan?: PlanHandle) {
    const roots = new Set(batch.paths);
    const stages = rows.map(({ stage }) => stage);
    for (const row of rows) table.setStage(row, 'queued');
    this.meter = new ProgressMeter((source) => {
      const result = table.withSource(source)?.result;
      return result && result.dataBytes + result.resourceBytes;
    });
    const onEvent = (event: JobEvent): void => {
      this.meter.record(event);
      if (event.type === 'planned') this.sawAll = true;
      for (const result of event.type === 'items' ? event.results : [])
        table.settle(result, job, roots, batch.destination.mode === 'replace');
      if (event.type === 'progress') {
        const row = table.withSource(event.source);
        if (row?.stage === 'queued') row.fraction = event.fraction;
      }
      onChange();
    };
    const request = { ...batch, origin: 'window' as const, checksums: true };
    this.handle = plan ? plan.run(request, onEvent) : startJobInThread(request, onEvent);
    // A row that the job never reached goes back to what it was.
    this.done = this.handle.done.finally(() =>
      rows.forEach((row, index) => {
        if (row.stage === 'queued') table.setStage(row, stages[index] ?? 'planned');
      }),
    );
  }
}

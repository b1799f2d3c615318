import { basename, dirname } from 'node:path';
import {
  ITEM_STATUSES,
  type ItemResult,
  type JobEvent,
  type JobRequest,
  type JobSummary,
} from '../../../shared/model/job';
import type { Facts } from '../plan/describe';
import type { Outcome } from '../plan/task';
import { inputsOf, type Item } from '../scan/item';
import { afterRenames, childPath } from '../paths';

const RESULTS_PER_EVENT = 1000;

/** Turns outcomes into results, sends them, and keeps the count. */
export class Results {
  readonly counts = Object.fromEntries(ITEM_STATUSES.map((status) => [status, 0])) as JobSummary['counts'];
  total = 0;
  bytes = 0;
  /** The containers of which something did not arrive whole. */
  readonly incomplete = new Set<string>();
  /** Every output that a member of a container has. */
  readonly memberOutputs = new Set<string>();
  /** Folders that will be renamed in place after their contents are reported. */
  readonly renames = new Map<string, string>();

  constructor(
    private readonly request: JobRequest,
    private readonly onEvent: (event: JobEvent) => void,
  ) {}

  /** An output has its new name already; the folders above it get theirs later. */
  private finalPath(path: string): string {
    return childPath(afterRenames(dirname(path), this.renames), basename(path));
  }

  private resultOf(item: Item, facts: Facts, outcome: Outcome): ItemResult {
    const isNew = outcome.status === 'converted' || outcome.status === 'copied';
    const status = this.request.dryRun && isNew ? 'planned' : outcome.status;
    const hasNotices = item.notices ?? facts.notices;
    const result: ItemResult = {
      source: item.source,
      inputs: inputsOf(item),
      outputs: this.renames.size > 0 ? outcome.outputs.map((path) => this.finalPath(path)) : outcome.outputs,
      kind: item.kind,
      name: facts.name,
      from: item.container?.from ?? facts.from,
      to: this.request.options.to,
      status,
      notices: hasNotices
        ? [...(item.notices ?? []), ...(facts.notices ?? []), ...(outcome.notices ?? [])]
        : (outcome.notices ?? []),
      dataBytes: facts.dataBytes,
      resourceBytes: facts.resourceBytes,
    };
    if (outcome.error) result.error = outcome.error;
    if (facts.fileType !== undefined) result.fileType = facts.fileType;
    if (facts.creator !== undefined) result.creator = facts.creator;
    if (outcome.checksums) result.checksums = outcome.checksums;
    return result;
  }

  send(ended: readonly { item: Item; outcome: Outcome }[], factsOf: (item: Item) => Facts): void {
    const results: ItemResult[] = [];
    for (const { item, outcome } of ended) {
      const facts = factsOf(item);
      const arrived = !['failed', 'skipped', 'cancelled'].includes(outcome.status);
      if (item.container) {
        if (!arrived || facts.salvaged) this.incomplete.add(item.container.path);
        for (const path of outcome.outputs) this.memberOutputs.add(path);
      }
      if (item.passing && outcome.status !== 'failed') continue;
      const result = this.resultOf(item, facts, outcome);
      results.push(result);
      this.total++;
      this.counts[result.status]++;
      if (arrived && outcome.status !== 'unchanged') this.bytes += facts.dataBytes + facts.resourceBytes;
    }
    for (let start = 0; start < results.length; start += RESULTS_PER_EVENT) {
      this.onEvent({ type: 'items', results: results.slice(start, start + RESULTS_PER_EVENT) });
    }
  }
}

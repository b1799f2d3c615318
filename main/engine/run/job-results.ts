import { basename, dirname } from 'node:path';
import type { ItemResult, JobEvent, JobRequest, Notice } from '../../../shared/model/job';
import { hasOutput, isWritten } from '../../../shared/model/job-tally';
import { afterRenames, childPath } from '../paths';
import type { Ended, Outcome } from '../plan/task';
import { type Facts, inputsOf, type Item } from '../scan/item';
import type { PlainFile } from '../scan/plain-files';
import { Account } from './account';

/** What is known of an item without a target. */
export type DescribedItem = Omit<ItemResult, 'outputs' | 'to' | 'status'>;

export function describedItem(item: Item, facts: Facts): DescribedItem {
  const { fileType, creator, appraisal, unopened, error } = facts;
  const described: DescribedItem = {
    source: item.source,
    inputs: inputsOf(item),
    kind: item.kind,
    name: facts.name,
    from: item.container?.from ?? facts.from,
    notices: [...(item.notices ?? []), ...(facts.notices ?? [])],
    dataBytes: facts.dataBytes,
    resourceBytes: facts.resourceBytes,
  };
  if (error) Object.assign(described, { error, unreadable: true });
  if (item.parent !== undefined) described.parent = item.parent;
  if (fileType !== undefined) described.fileType = fileType;
  if (creator !== undefined) described.creator = creator;
  if (appraisal) described.appraisal = appraisal;
  if (facts.unappraised) described.unappraised = true;
  if (unopened) described.unopened = unopened;
  return described;
}

export function describedPlainFile({ source, name, bytes }: PlainFile): DescribedItem {
  return {
    source,
    parent: dirname(source),
    inputs: [source],
    kind: 'file',
    name,
    from: 'plain',
    notices: [],
    dataBytes: bytes,
    resourceBytes: 0,
  };
}

/** Turns outcomes into results, sends them, and keeps the count. */
export class Results {
  readonly account: Account;
  /** The containers of which something did not arrive whole. */
  readonly incomplete = new Set<string>();
  /** Every output that a member of a container has. */
  readonly memberOutputs = new Set<string>();
  /** By container: the outputs of its members that were there already. */
  readonly outputsFound = new Map<string, string[]>();
  /** Folders that will be renamed in place after their contents are reported. */
  readonly renames = new Map<string, string>();
  /** For each sidecar that serves several files: how many of them still need it, and what the others became. */
  readonly sharedSidecars = new Map<string, { usersLeft: number; outputs: string[] }>();
  /** Notices about the job as a whole. They are added to the next result. */
  readonly jobNotices: Notice[] = [];
  private readonly unsent: ItemResult[] = [];
  private readonly saidOnce = new Set<string>();

  constructor(
    private readonly request: JobRequest,
    onEvent: (event: JobEvent) => void,
  ) {
    this.account = new Account(onEvent);
  }

  /** An output has its new name already; the folders above it get theirs later. */
  private finalPath(path: string): string {
    return this.renames.size === 0
      ? path
      : childPath(afterRenames(dirname(path), this.renames), basename(path));
  }

  private resultOf(item: Item, facts: Facts, outcome: Outcome): ItemResult {
    const { status, error } = outcome;
    // An error from the scan is left out here. It is added below only if it is why the item failed.
    const result: ItemResult = Object.assign(
      describedItem(item, facts.error ? { ...facts, error: undefined } : facts),
      {
        outputs: outcome.outputs.map((path) => this.finalPath(path)),
        to: this.request.options.to,
        status: this.request.dryRun && (status === 'converted' || status === 'copied') ? 'planned' : status,
      },
    );
    result.notices = result.notices
      .concat(outcome.notices ?? [], (status !== 'skipped' && item.planNotices) || [])
      .filter(({ once, message }) => !once || (!this.saidOnce.has(message) && this.saidOnce.add(message)))
      .concat(this.jobNotices.splice(0));
    if (error) result.error = error;
    if (error && error === (facts.error ?? item.error)) result.unreadable = true;
    Object.assign(result, facts.details, outcome.details);
    for (const { code, bytes = 0 } of isWritten(result.status) ? result.notices : [])
      if (code === 'growth') result.growthBytes = (result.growthBytes ?? 0) + bytes;
    if (outcome.checksums) result.checksums = outcome.checksums;
    return result;
  }

  /** A container or a shared sidecar goes only when all that it holds has arrived. */
  private noteWhatMayGo(
    { container, location, passing }: Item,
    { status, outputs }: Outcome,
    isWhole: boolean,
  ): void {
    if (container) {
      if (this.request.destination.mode !== 'replace') return;
      if (!isWhole) this.incomplete.add(container.path);
      for (const path of outputs) this.memberOutputs.add(path);
      if (status !== 'unchanged') return;
      const found = this.outputsFound.get(container.path) ?? [];
      found.push(...outputs);
      this.outputsFound.set(container.path, found);
    } else if (location.attributeFiles && isWhole && !passing) {
      for (const { path, sharedBy } of location.attributeFiles) {
        if (!sharedBy) continue;
        const shared = this.sharedSidecars.get(path) ?? { usersLeft: sharedBy, outputs: [] };
        shared.usersLeft--;
        shared.outputs.push(...outputs);
        this.sharedSidecars.set(path, shared);
      }
    }
  }

  /** How many results go out with the next. */
  get waiting(): number {
    return this.unsent.length;
  }

  addUnchanged(files: readonly PlainFile[]): void {
    const { to } = this.request.options;
    for (const file of files) {
      const ending = { outputs: [this.finalPath(file.source)], to, status: 'unchanged' as const };
      this.unsent.push(Object.assign(describedPlainFile(file), ending));
    }
  }

  send(ended: readonly Ended[], factsOf: (item: Item) => Facts): void {
    const results = this.unsent.splice(0);
    for (const { item, outcome } of ended) {
      const facts = factsOf(item);
      const { status } = outcome;
      const arrived = hasOutput(status);
      this.noteWhatMayGo(item, outcome, arrived && !facts.salvaged && !facts.unread);
      if (item.passing && status !== 'failed') continue;
      results.push(this.resultOf(item, facts, outcome));
    }
    this.account.report(results);
  }
}

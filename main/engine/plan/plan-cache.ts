// What a dry run found and decided, kept so that the real run reads again only what has changed.
import { isDeepStrictEqual } from 'node:util';
import type { JobRequest } from '../../../shared/model/job';
import { type Item, partsOf } from '../scan/item';
import type { OpenedItems } from '../scan/scan';
import { removeTree } from '../spool';
import type { Facts } from '../scan/facts';
import type { ItemPlan, Task } from './task';
import { versionAt } from '../scan/versions';

interface Known {
  facts: Facts;
  /** What else went into the facts, and into the plan. */
  readAs: string;
  askedAs?: string;
  plan?: ItemPlan;
}

/** What the pairing says of an item besides its files. A neighbour that comes or goes can change it. */
function readingOf({ escapes, unread, opaque, stale, describesLink }: Item['location']): string {
  return [escapes, unread?.format, opaque, stale, describesLink].join();
}

function termsOf({ folder, choice, occupied, onConflict, replaces, final, superseded }: Task): string {
  return JSON.stringify([folder.path, choice, occupied, onConflict, replaces, final, superseded]);
}

/** Consent to losses changes whether a plan is run, and not the plan. */
function choicesOf({ destination, options }: JobRequest): unknown {
  return [destination, { ...options, allowLoss: false }];
}

export class PlanCache {
  /** By the container's path. */
  readonly containers = new Map<string, OpenedItems>();
  /** They hold what members cannot be read in place. */
  readonly spools: string[] = [];
  private readonly known = new Map<string, Known>();

  constructor(private readonly request: JobRequest) {}

  suits(request: JobRequest): boolean {
    return isDeepStrictEqual(choicesOf(request), choicesOf(this.request));
  }

  keepFacts({ source, location }: Item, facts: Facts): void {
    if (facts.version !== undefined) this.known.set(source, { facts, readAs: readingOf(location) });
  }

  /** Undefined when one of its files has changed, come or gone. */
  factsOf({ source, location }: Item): Facts | undefined {
    const known = this.known.get(source);
    const holds =
      known && known.readAs === readingOf(location) && known.facts.version === versionAt(partsOf(location));
    return holds ? known.facts : undefined;
  }

  keepPlan(task: Task, plan: ItemPlan): void {
    const known = this.known.get(task.source);
    if (known) Object.assign(known, { askedAs: termsOf(task), plan });
  }

  /** Undefined when the item has another task now. Whether its files still are as planned shows once they are open. */
  planOf(task: Task): ItemPlan | undefined {
    const known = this.known.get(task.source);
    return known?.plan && known.askedAs === termsOf(task) ? known.plan : undefined;
  }

  release(): void {
    this.known.clear();
    this.containers.clear();
    this.spools.splice(0).forEach(removeTree);
  }
}

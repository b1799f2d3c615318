// What a dry run found, kept so that the real run describes and compares again only what has changed.
import { isDeepStrictEqual } from 'node:util';
import type { JobRequest } from '../../../shared/model/job';
import type { Location } from '../../stores/store';
import { type Facts, type Item, partsOf } from '../scan/item';
import type { OpenedItems } from '../scan/scan';
import { versionAt } from '../scan/versions';
import { removeTree } from '../spool/folders';
import { optionsBehindFacts } from './option-effects';
import type { Sighting } from './task';

/** The fields that only name an item's files, whose versions are compared. */
type OfItsFiles = 'kind' | 'path' | 'name' | 'headers' | 'attributeFiles' | 'member' | 'modifiedMs';

/** What the pairing says of an item besides its files. A neighbour that comes or goes can change it. */
function pairedAs({ escapes, unread, opaque, stale, describesLink }: Location): string {
  const said: Record<Exclude<keyof Location, OfItsFiles>, unknown> = {
    escapes,
    unread: unread?.format,
    opaque,
    stale,
    describesLink,
  };
  return Object.values(said).join();
}

function choicesOf({ action, destination, options }: JobRequest): unknown {
  return [action, destination, optionsBehindFacts(options)];
}

export class PlanCache {
  /** By the container's path. */
  readonly containers = new Map<string, OpenedItems>();
  /** They hold what members cannot be read in place. */
  readonly spools: string[] = [];
  /** By source. */
  readonly sightings = new Map<string, Sighting>();
  private readonly known = new Map<string, { facts: Facts; pairedAs: string }>();

  constructor(private readonly request: JobRequest) {}

  suits(request: JobRequest): boolean {
    return isDeepStrictEqual(choicesOf(request), choicesOf(this.request));
  }

  keepFacts({ source, location }: Item, facts: Facts): void {
    if (facts.version !== undefined) this.known.set(source, { facts, pairedAs: pairedAs(location) });
  }

  /** Undefined when one of its files has changed, come or gone. */
  factsOf({ source, location }: Item): Facts | undefined {
    const known = this.known.get(source);
    const holds =
      known?.pairedAs === pairedAs(location) && known.facts.version === versionAt(partsOf(location));
    return holds ? known.facts : undefined;
  }

  release(): void {
    for (const kept of [this.known, this.sightings, this.containers]) kept.clear();
    this.spools.splice(0).forEach(removeTree);
  }
}

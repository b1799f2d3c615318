import type { ItemResult, JobRequest } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import { optionsForKind } from '../../shared/purposes/purposes';
import type { WatchSpec } from '../../shared/watch/rule';
import type { PathFilter } from './filter';

/** The job for the items which these paths are a part of. */
export function jobFor({ action, folder, destination, options }: WatchSpec, only: string[]): JobRequest {
  const taken = { ...optionsForKind(kindOf({ action }), options) };
  // A preset's bag is that preset's destination, which a rule does not take over.
  delete taken.bag;
  return {
    action,
    paths: [folder],
    destination,
    options: taken,
    origin: 'watch',
    mirror: true,
    only,
  };
}

/** The files on disk behind an item. An item that could not be opened may list none. */
export function partsOf({ source, inputs }: ItemResult): string[] {
  return inputs.length > 0 ? inputs : [source];
}

/** The data file, folder or lone header, or else the container that holds it. */
export function mainPartOf(item: ItemResult): string {
  const parts = partsOf(item);
  return parts.includes(item.source) ? item.source : (parts[0] ?? item.source);
}

export function isWritten({ status }: ItemResult): boolean {
  return status === 'converted' || status === 'copied';
}

/** Patterns apply to an item's data file, or to the container that holds it. */
export function isWanted(filter: PathFilter, item: ItemResult): boolean {
  const parts = partsOf(item);
  if (filter.cleans || parts.includes(item.source)) return filter.wants(item.source, item.kind === 'folder');
  return parts.some((path) => filter.wants(path, false));
}

import type { ItemResult, JobRequest } from '../../shared/model/job';
import type { WatchSpec } from '../../shared/watch/rule';
import type { PathFilter } from './filter';

/** The job that converts the items which these paths are a part of. */
export function jobFor({ folder, destination, options }: WatchSpec, only: string[]): JobRequest {
  return { paths: [folder], destination, options, origin: 'watch', mirror: true, only };
}

/** The files on disk behind an item. An item that could not be opened may list none. */
export function partsOf({ source, inputs }: ItemResult): string[] {
  return inputs.length > 0 ? inputs : [source];
}

export function isWritten({ status }: ItemResult): boolean {
  return status === 'converted' || status === 'copied';
}

/** Patterns apply to an item's data file, or to the container that holds it. */
export function isWanted(filter: PathFilter, item: ItemResult): boolean {
  const parts = partsOf(item);
  if (parts.includes(item.source)) return filter.wants(item.source, item.kind === 'folder');
  return parts.some((path) => filter.wants(path, false));
}

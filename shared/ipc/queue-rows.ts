// What both the main process and the window need to know of a row.
import type { ItemResult } from '../model/job';
import type { CleanResult } from '../survey/cleaning';
import type { QueueRow, RowFilter } from './queue-channels';

/** The filter that a row belongs to. It may be `noted` as well. */
export function groupOf({ stage, result }: QueueRow): Exclude<RowFilter, 'all' | 'noted'> {
  if (stage === 'queued') return 'waiting';
  if (result.status === 'failed') return 'attention';
  if (result.status === 'skipped' || result.status === 'cancelled') return 'skipped';
  return stage === 'settled' ? 'done' : 'waiting';
}

export function isUnfinished({ stage, result }: QueueRow): boolean {
  return stage === 'settled' && (result.status === 'failed' || result.status === 'cancelled');
}

export function isCleanResult(result: ItemResult): result is CleanResult {
  return 'what' in result;
}

export function isSalvageable({ result }: QueueRow): boolean {
  return result.error?.code === 'damaged' && !isCleanResult(result);
}

/** The same result is already at the destination. */
export function isDoneBefore({ status, kind, inputs, outputs: [output] }: ItemResult): boolean {
  return status === 'unchanged' && kind !== 'folder' && output !== undefined && !inputs.includes(output);
}

/** A name can hold a slash, so the folder that holds an item is the one that the job names. */
export function nameInFolder({ source, parent }: ItemResult): string | undefined {
  return parent !== undefined && source.startsWith(parent)
    ? source.slice(parent.length).replace(/^[\\/]/, '')
    : undefined;
}

// Small items are prepared abreast: all of a rank take one step before any takes the next. A step's code then
// stays in the processor's caches, which saves a third of the time that the same work takes item by item.
import { openFileLimit } from '../../platform/processes';
import type { Task } from '../plan/task';

const WIDEST_RANK = 16;
/** An item holds up to six files open. This allows for four threads, and for several jobs in one process. */
const LIMIT_PER_PLACE = 128;
/** With more companions than this on either side, an item does not hold its files open while others work. */
export const FEW_COMPANIONS = 2;

export function rankWidth(): number {
  return Math.max(1, Math.min(WIDEST_RANK, Math.floor(openFileLimit() / LIMIT_PER_PLACE)));
}

/** Awaited between steps, to let the rest of the rank catch up. */
export const restOfRank: Promise<void> = Promise.resolve();

/** In their order. Any other than a small item goes alone, so that only one holds much memory at a time. */
export function ranksOf(tasks: readonly Task[], width: number): Task[][] {
  const ranks: Task[][] = [];
  let open: Task[] | undefined;
  for (const task of tasks) {
    if (task.small && open && open.length < width) open.push(task);
    else ranks.push((open = [task]));
    if (!task.small) open = undefined;
  }
  return ranks;
}

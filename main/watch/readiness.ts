import type { ItemResult } from '../../shared/model/job';
import type { Bookkeeper } from './bookkeeper';
import { type Circumstances, type Hold, holdOf } from './holds';
import { openWriters } from './open-writers';
import type { RuleContext } from './rule-context';
import { isWanted, mainPartOf, partsOf } from './watch-job';

/** The planned items that are due and need not wait. The files of the others are put off. */
export function selectReady(
  planned: readonly ItemResult[],
  due: readonly string[],
  books: Bookkeeper,
  { arrivals, filter, spec, timing }: RuleContext,
): ItemResult[] {
  const isDue = new Set(due);
  const candidates = planned
    .filter((item) => partsOf(item).some((path) => isDue.has(path)) && isWanted(filter, item))
    .map((item) => ({ item, parts: partsOf(item).flatMap((path) => books.look(path)) }))
    .filter(({ item }) => !books.isDealtWith(item));
  const around: Circumstances = {
    spec,
    timing,
    now: performance.now(),
    settleTime: arrivals.settleTime,
    lastChange: arrivals.lastChange,
    isBeingWritten: openWriters(),
  };
  const holds = new Map<string, Hold>();
  for (const { item, parts } of candidates) {
    const hold = holdOf(item, parts, around);
    if (hold) for (const { path } of parts) holds.set(path, hold);
  }
  for (const [path, { until, reason }] of holds) arrivals.hold(path, until, reason);
  // The members of a container wait together. Files that only share a sidecar do not.
  return candidates.flatMap(({ item }) => (holds.has(mainPartOf(item)) ? [] : item));
}

// Every count of a job is worked out here. The terminal, the JSON, the window, the history and reports only show it.
import { ITEM_STATUSES, type ItemResult, type ItemStatus, type JobTally, type Notice } from './job';

export function emptyTally(): JobTally {
  return {
    total: 0,
    counts: Object.fromEntries(ITEM_STATUSES.map((status) => [status, 0])) as JobTally['counts'],
    bytes: 0,
    unread: 0,
    unseen: 0,
    growthBytes: 0,
    unreadable: 0,
    found: { files: 0, macFiles: 0, folders: 0 },
    written: { files: 0, macFiles: 0, folders: 0 },
    withNotice: {},
  };
}

/** Or, in a dry run, to be written. */
export function isWritten(status: ItemStatus): boolean {
  return status === 'planned' || status === 'converted' || status === 'copied';
}

/** Its output is there, or in a dry run would be, whichever run wrote it. */
export function hasOutput(status: ItemStatus): boolean {
  return isWritten(status) || status === 'unchanged';
}

/** A file with Mac metadata. A header that has no file and no fork is appraised too, and is none. */
export function isMacFile(result: Pick<ItemResult, 'kind' | 'appraisal' | 'unappraised'>): boolean {
  const { kind, appraisal, unappraised = false } = result;
  return kind === 'file' && (appraisal ? appraisal.form === undefined : unappraised);
}

/** An attribute that is left out on request does not count. */
export function isLoss({ code, wanted }: Notice): boolean {
  return code === 'loss' && !wanted;
}

/** A count of 0 is left out. */
function addCount<Key extends string>(
  counts: Partial<Record<NoInfer<Key>, number>>,
  key: Key,
  change: number,
): void {
  const count = (counts[key] ?? 0) + change;
  if (count === 0) Reflect.deleteProperty(counts, key);
  else counts[key] = count;
}

function addCopies(tally: JobTally, { copies = {}, noCopy, status }: ItemResult, step: number): void {
  if (noCopy) addCount((tally.noCopy ??= {}), noCopy, step);
  for (const [kind, count] of hasOutput(status) ? Object.entries(copies) : [])
    addCount((tally.copies ??= {}), kind, step * count);
}

function addNotices(tally: JobTally, { notices, status }: ItemResult, step: number): void {
  tally.unread += step * notices.filter(({ code }) => code === 'unread').length;
  if (!hasOutput(status)) return;
  if (notices.some(({ unseen }) => unseen)) tally.unseen += step;
  for (const code of new Set(notices.flatMap(({ code, wanted }) => (wanted ? [] : code))))
    addCount(tally.withNotice, code, step);
}

function addKind(counts: JobTally['found'], result: ItemResult, step: number): void {
  // A clean's result for a folder's header has the folder's kind, but what goes is a file.
  const isHeader = 'what' in result && result.what === 'header';
  counts[result.kind === 'folder' && !isHeader ? 'folders' : 'files'] += step;
  if (isMacFile(result)) counts.macFiles += step;
}

/** Changes `tally`. A `step` of -1 takes a result out again. */
export function addToTally(tally: JobTally, result: ItemResult, step: 1 | -1 = 1): void {
  tally.total += step;
  tally.counts[result.status] += step;
  addKind(tally.found, result, step);
  if (result.unreadable) tally.unreadable += step;
  if (result.error?.code === 'loss-refused') addCount(tally, 'refused', step);
  if (result.notices.length > 0) addNotices(tally, result, step);
  if (result.copies || result.noCopy) addCopies(tally, result, step);
  if (!isWritten(result.status)) return;
  addKind(tally.written, result, step);
  tally.bytes += step * (result.bytes ?? result.dataBytes + result.resourceBytes);
  tally.growthBytes += step * (result.growthBytes ?? 0);
}

// A batch is one folder in the history: batch.json, its journal, and often its kept originals.
import fs from 'node:fs';
import { join } from 'node:path';
import type { BatchState, BatchSummary } from '../../../shared/model/history';
import type { JobRequest } from '../../../shared/model/job';
import { writeFileAtomically } from '../../platform/files';
import { twoforkHome } from '../../platform/home';
import { keptBytesOf } from '../commit/steps';
import type { JournalEntry } from './journal';
import { asError, failureWhile } from '../failure';

/** Covers batch.json and the journal beside it. */
export const HISTORY_VERSION = 1;

export interface BatchRecord {
  version: number;
  id: string;
  startedAt: string;
  state: Exclude<BatchState, 'unreadable'>;
  request: NonNullable<BatchSummary['request']>;
  items: number;
  failed: number;
  keptBytes: number;
}

const ID_PATTERN = /^\d{8}-\d{6}-[0-9a-z]+$/;

export function historyFolder(): string {
  return join(twoforkHome(), 'history');
}

export function batchFolder(id: string): string {
  return join(historyFolder(), id);
}

/** Ids sort by time: the date, the time of day in UTC, then milliseconds and chance. */
export function newBatchId(now: Date): string {
  const [, date, time, milliseconds] =
    /^(\d{8})T(\d{6})\.(\d{3})/.exec(now.toISOString().replace(/[-:]/g, '')) ?? [];
  return `${date}-${time}-${milliseconds}${Math.random().toString(36).slice(2, 6)}`;
}

/** Newest first. */
export function batchIds(): string[] {
  if (!fs.existsSync(historyFolder())) return [];
  try {
    return fs
      .readdirSync(historyFolder())
      .filter((name) => ID_PATTERN.test(name))
      .sort()
      .reverse();
  } catch (error) {
    throw asError(failureWhile(`read ${historyFolder()}`, error));
  }
}

/** Undefined when it is missing, damaged, or from a newer version. */
export function readBatch(id: string): BatchRecord | undefined {
  try {
    if (!ID_PATTERN.test(id)) return undefined;
    const record: BatchRecord = JSON.parse(fs.readFileSync(join(batchFolder(id), 'batch.json'), 'utf8'));
    const { version, request, items, keptBytes, startedAt } = record;
    const isWhole =
      Array.isArray(request.paths) && request.options.to && request.destination.mode && startedAt;
    return version === HISTORY_VERSION && isWhole && items + keptBytes >= 0 ? { ...record, id } : undefined;
  } catch {
    return undefined;
  }
}

/** Without `durable` it is still atomic, and reaches the disk with the journal's first flush. */
export function writeBatch(record: BatchRecord, durable: boolean): void {
  const path = join(batchFolder(record.id), 'batch.json');
  const content = JSON.stringify(record, undefined, 2);
  if (durable) return writeFileAtomically(path, content);
  fs.writeFileSync(`${path}.new`, content, { mode: 0o600 });
  fs.renameSync(`${path}.new`, path);
}

export function storedRequest({
  paths,
  destination,
  options,
  origin,
  mirror,
  only,
  except,
}: JobRequest): BatchRecord['request'] {
  return { paths, destination, options, origin, mirror, only, except };
}

/** Counts what stands, from the journal. */
export function tally(entries: readonly JournalEntry[]): Pick<BatchRecord, 'items' | 'keptBytes'> {
  const done = entries.filter(({ state }) => state === 'done');
  return {
    items: done.filter(({ minor }) => !minor).length,
    keptBytes: done.reduce((bytes, entry) => bytes + keptBytesOf(entry), 0),
  };
}

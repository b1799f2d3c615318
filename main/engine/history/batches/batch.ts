// A batch is one folder in the history: batch.json, its journal, and often its kept originals.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { type BatchState, type BatchSummary, kindOfBatch } from '../../../../shared/model/history';
import type { JobRequest } from '../../../../shared/model/job';
import { DEFAULT_OPTIONS } from '../../../../shared/model/options';
import {
  errorCode,
  makeFolders,
  removeIfPresent,
  renameReplacing,
  systemPath,
  writeFileAtomically,
} from '../../../platform/files';
import { twoforkHome } from '../../../platform/home';
import { Digest } from '../../commit/digest';
import { type JournalEntry, keptBytesOf } from '../../commit/journal/entry';
import { RECORD_FILE } from '../../commit/journal/places';
import { asError, failureWhile } from '../../failure';
import { ancestry, childPath, isWithin } from '../../paths';

/** For bookkeeping that must not stop undo or clear, which are how a person frees room. Returns whether it was done. */
export function unlessFull(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (errorCode(error) === 'ENOSPC' || errorCode(error) === 'EDQUOT') return false;
    throw error;
  }
}

/** Covers batch.json and the journal beside it. Each version only adds to the one before, which is read as it is. */
export const HISTORY_VERSION = 3;

export const isKnownVersion = (version: number): boolean => version >= 1 && version <= HISTORY_VERSION;

export interface BatchRecord {
  version: number;
  id: string;
  startedAt: string;
  endedAt?: string;
  state: Exclude<BatchState, 'unreadable'>;
  request: NonNullable<BatchSummary['request']>;
  items: number;
  written?: BatchSummary['written'];
  failed: number;
  keptBytes: number;
}

export const isBatchId = (name: string): boolean => /^\d{8}-\d{6}-[0-9a-z]+$/.test(name);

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

export function startOf(id: string): string {
  return `${id.replace(/^(....)(..)(..)-(..)(..)(..).*/, '$1-$2-$3T$4:$5:$6')}.000Z`;
}

/** Newest first. */
export function batchIds(): string[] {
  if (!fs.existsSync(historyFolder())) return [];
  try {
    return fs.readdirSync(historyFolder()).filter(isBatchId).sort().reverse();
  } catch (error) {
    throw asError(failureWhile(`read ${historyFolder()}`, error));
  }
}

/** Undefined when it is missing, damaged, or from a newer version. */
function readRecordIn(folder: string): BatchRecord | undefined {
  try {
    const record: BatchRecord = JSON.parse(fs.readFileSync(systemPath(join(folder, RECORD_FILE)), 'utf8'));
    const { version, request, items, keptBytes, startedAt } = record;
    const { paths, options, destination } = request;
    const texts = [
      ...paths,
      options.to,
      destination.mode === 'folder' ? destination.path : destination.mode,
      startedAt,
    ];
    const isWhole = Array.isArray(paths) && texts.every((text) => typeof text === 'string');
    return isKnownVersion(version) && isWhole && items + keptBytes >= 0 ? record : undefined;
  } catch {
    return undefined;
  }
}

export function readBatch(id: string): BatchRecord | undefined {
  const record = isBatchId(id) ? readRecordIn(batchFolder(id)) : undefined;
  return record && { ...record, id };
}

/** Replaces a small file atomically. With `writesThrough`, its content is on the disk before it gets its name. */
export function replaceFile(path: string, content: string, writesThrough: boolean): void {
  const { O_WRONLY, O_CREAT, O_TRUNC, O_SYNC } = fs.constants;
  const fd = fs.openSync(`${path}.new`, O_WRONLY | O_CREAT | O_TRUNC | (writesThrough ? O_SYNC : 0), 0o600);
  try {
    fs.writeFileSync(fd, content);
  } catch (error) {
    fs.unlinkSync(`${path}.new`);
    throw error;
  } finally {
    fs.closeSync(fd);
  }
  renameReplacing(`${path}.new`, path);
}

/** Without `durable` it is still atomic, and reaches the disk with the journal's first flush. */
export function writeBatch(record: BatchRecord, durable: boolean, writesThrough = false): void {
  const path = join(batchFolder(record.id), RECORD_FILE);
  const content = JSON.stringify(record, undefined, 2);
  if (durable) writeFileAtomically(path, content);
  else replaceFile(path, content, writesThrough);
}

/** On a full disk it overwrites the old record, whose room is enough without the indentation. */
export function updateBatch(record: BatchRecord): void {
  if (unlessFull(() => writeBatch(record, true))) return;
  const path = join(batchFolder(record.id), RECORD_FILE);
  const compact = Buffer.from(JSON.stringify(record));
  const padding = Buffer.alloc(Math.max(0, fs.statSync(path).size - compact.length), ' ');
  unlessFull(() => fs.writeFileSync(path, Buffer.concat([compact, padding]), { flag: 'rs+' }));
}

export function storedRequest(request: JobRequest): BatchRecord['request'] {
  const ofOneRun = {
    dryRun: undefined,
    supersede: undefined,
    checksums: undefined,
    skipsSurvey: undefined,
    devices: undefined,
  };
  const options = { ...request.options };
  delete options.jobs;
  return { ...request, ...ofOneRun, options };
}

export function canUndo({ state, items }: BatchRecord): boolean {
  return items > 0 && ['done', 'interrupted', 'partly-undone', 'partly-cleared'].includes(state);
}

/** Counts the finished items, and the size of their kept originals. */
export function tally(entries: readonly JournalEntry[]): Pick<BatchRecord, 'items' | 'keptBytes'> {
  const done = entries.filter(({ state }) => state === 'done');
  return {
    items: done.filter(({ minor }) => !minor).length,
    keptBytes: done.reduce((bytes, entry) => bytes + keptBytesOf(entry), 0),
  };
}

// Makes a batch's record anew, from its copy among the kept originals or from the journal.

/** `blank` is what a power cut leaves: no file, an empty one or zeros. */
export function faultOfRecord(id: string): 'blank' | 'damaged' | 'newer' {
  try {
    const text = fs.readFileSync(childPath(batchFolder(id), RECORD_FILE), 'utf8');
    if (/^\0*$/.test(text)) return 'blank';
    return Number(/"version":\s*(\d+)/.exec(text)?.[1]) > HISTORY_VERSION ? 'newer' : 'damaged';
  } catch (error) {
    return errorCode(error) === 'ENOENT' ? 'blank' : 'damaged';
  }
}

export function commonFolderOf(entries: readonly JournalEntry[]): string | undefined {
  const paths = entries.map(({ source }) => source);
  const [first] = paths;
  if (first === undefined) return undefined;
  return [...ancestry(dirname(first))].find((folder) => paths.every((path) => isWithin(path, folder)));
}

/** The counts are left for the caller. Without a copy, the options are not known, and the default ones stand in. */
export function rebuildRecord(
  id: string,
  places: readonly string[],
  entries: readonly JournalEntry[],
): BatchRecord {
  const copy = places.map(readRecordIn).find(Boolean);
  const folder = commonFolderOf(entries) ?? batchFolder(id);
  const request: BatchRecord['request'] = copy?.request ?? {
    paths: [folder],
    destination: {
      mode: entries.length > 0 && entries.every(({ needs, minor }) => needs ?? minor) ? 'beside' : 'replace',
    },
    options: DEFAULT_OPTIONS,
    origin: 'command',
  };
  const startedAt = copy?.startedAt ?? startOf(id);
  return {
    version: HISTORY_VERSION,
    id,
    startedAt,
    state: 'running',
    request,
    items: 0,
    failed: 0,
    keptBytes: 0,
  };
}

// Running an interrupted request again continues its batch, so that one undo takes back the whole job.

const markers = (): string => join(twoforkHome(), 'interrupted');

function markerFor({ paths, destination, options, action }: BatchRecord['request']): string {
  // The paths are left out when there are several: a shell pattern matches others once some are converted.
  const key = [paths.length === 1 ? paths : dirnames(paths), destination, Object.entries(options).sort()];
  // The marker of a conversion names no kind, as in the releases that had no other.
  const { id } = kindOfBatch({ action });
  if (id !== kindOfBatch({}).id) key.push([id]);
  return join(markers(), new Digest().addText(JSON.stringify(key)).toString());
}

function dirnames(paths: string[]): string[] {
  return [...new Set(paths.map((path) => join(path, '..')))].sort();
}

export function markResumable(request: BatchRecord['request'], id: string): void {
  unlessFull(() => {
    makeFolders(markers());
    fs.writeFileSync(markerFor(request), id);
  });
}

export function findResumable(request: BatchRecord['request']): BatchRecord | undefined {
  if (!fs.existsSync(markers())) return undefined;
  const marker = markerFor(request);
  const record = fs.existsSync(marker) ? readBatch(fs.readFileSync(marker, 'utf8')) : undefined;
  return record?.state === 'interrupted' ? record : undefined;
}

export function forgetResumable(request: BatchRecord['request']): void {
  removeIfPresent(markerFor(request));
}

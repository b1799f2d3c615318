// Makes a batch's record anew, from its copy among the kept originals or from the journal.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { DEFAULT_OPTIONS } from '../../../../shared/model/options';
import { errorCode } from '../../../platform/files';
import { ancestry, childPath, isWithin } from '../../paths';
import { batchFolder, type BatchRecord, HISTORY_VERSION, readRecordIn, startOf } from './batch';
import type { JournalEntry } from '../../commit/journal/journal-records';
import { RECORD_FILE } from '../../commit/journal/places';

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

// Whether a report may be saved at a path that was typed, with no dialog to ask about what is there.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { readHead } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { isBag, PAYLOAD } from '../engine/manifest/bag';
import { temporaryIn } from '../engine/own-files';
import { ancestry, isWithin, nearestExisting, realPath } from '../engine/paths';
import { close, createNew, statIfPresent, systemPath } from '../platform/files';
import { keepingTimes } from '../platform/times';
import { withFile } from '../stores/file-ref';
import { CSV_START } from './csv';
import { HTML_START } from './html';
import { JSON_START } from './json';
import { savingError } from './report-file';

/** What the job itself will write. */
export interface JobOutput {
  /** A file, or a folder that the job makes if need be. */
  out?: string;
  isFolder?: boolean;
  isBag?: boolean;
}

const refusal = (cause: string): TwoforkError =>
  new TwoforkError('in-the-way', cause, 'Choose another name or folder for the report.');

function isReportOrEmpty(path: string): boolean {
  const head = withFile({ path }, 'head', ({ content }) => Buffer.from(readHead(content, 256)).toString());
  return head === '' || [CSV_START, JSON_START, HTML_START].some((start) => head.startsWith(start));
}

/** Only writing tells: permissions say nothing of a read-only disk or a server's rules. */
function tryWritingIn(folder: string): void {
  const probe = temporaryIn(folder);
  // The job may be about to copy or record this folder's date.
  keepingTimes(folder, () => {
    close(createNew(probe));
    fs.unlinkSync(systemPath(probe));
  });
}

function check(path: string, { out, isFolder, isBag: makesBag }: JobOutput): void {
  const realOut = out === undefined ? undefined : realPath(out);
  if (realOut !== undefined && isWithin(realOut, path)) throw refusal('The job writes its results there.');
  const existing = statIfPresent(path);
  if (existing && !(existing.isFile() && isReportOrEmpty(path)))
    throw refusal('Something that is no Twofork report has that name.');
  const isPayload = (folder: string): boolean =>
    basename(folder) === PAYLOAD &&
    (isBag(dirname(folder)) || (makesBag === true && dirname(folder) === realOut));
  if ([...ancestry(path)].some(isPayload))
    throw refusal('A file added to its payload would make the bag invalid.');
  const isMadeByJob = isFolder && realOut !== undefined && isWithin(path, realOut);
  tryWritingIn(isMadeByJob ? nearestExisting(dirname(path)) : dirname(path));
}

/** Throws, naming the path and the cause. Only an earlier report is ever replaced. Returns the path with links resolved. */
export function checkedPlace(path: string, output: JobOutput): string {
  try {
    const real = realPath(path);
    check(real, output);
    return real;
  } catch (error) {
    throw savingError(path, error);
  }
}

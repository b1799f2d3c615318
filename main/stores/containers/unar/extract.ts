// Has unar write forks to a pipe, so that no name in the archive ever reaches a disk.
import { type ByteRange, chunksOf, EMPTY_RANGE } from '../../../../shared/model/bytes';
import type { Scratch } from '../listing';
import { PieceReader } from '../member-content';
import { type Piece, slicePieces } from '../pieces';
import { decodedFrom } from '../scratch';
import type { Workplace } from './copy';
import { type LsarRow, indexesOf, lsar, sizeOf } from './lsar';
import { pastLimit, pipeArguments, run, TOO_MUCH } from './run';

/** Keeps a command line within what Windows allows. */
const BATCH = 3000;
/** Each damaged fork that is salvaged takes a run of unar of its own. */
const MOST_SALVAGED = 50;
const MOST_HALVINGS = 50;

type Job = Workplace & { scratch: Scratch };

/** A link counts as passed, since lsar never tests one. */
export const passedTest = ({ lsarTestResult = '' }: LsarRow): boolean =>
  ['ok', 'no_checksum', 'not_tested'].includes(lsarTestResult);

export const hasUnknownMethod = ({ lsarTestResult }: LsarRow): boolean => lsarTestResult === 'not_supported';

/** Undoes Windows' text mode, in which unar.exe writes each line feed after a carriage return of its own. */
function* withoutAddedReturns(output: ByteRange): Generator<Buffer> {
  let waiting = '';
  for (const chunk of chunksOf(output)) {
    const text = waiting + Buffer.from(chunk).toString('latin1');
    waiting = text.endsWith('\r') ? '\r' : '';
    yield Buffer.from(text.slice(0, text.length - waiting.length).replaceAll('\r\n', '\n'), 'latin1');
  }
  yield Buffer.from(waiting, 'latin1');
}

/** The forks come end to end, so several can be told apart only if all of them came whole. */
async function extractTogether(rows: LsarRow[], job: Job, into: Map<LsarRow, Piece[]>): Promise<void> {
  let output = job.scratch.create();
  const expected = sizeOf(rows);
  const succeeded = await run('unar', pipeArguments(job.archive, indexesOf(rows)), {
    ...job,
    workBytes: expected,
    maxOutput: 2 * expected,
    onOutput: (chunk) => output.write(chunk),
  });
  if (output.length > expected || (process.platform === 'win32' && !succeeded))
    output = await output.read((content) => decodedFrom(withoutAddedReturns(content), job.scratch));
  if (output.length > expected) throw pastLimit('unar', TOO_MUCH);
  if (rows.length > 1 && (!succeeded || output.length < expected)) return;
  const pieces = output.pieces();
  let start = 0;
  for (const row of rows) {
    into.set(row, slicePieces(pieces, start, row.XADFileSize));
    start += row.XADFileSize;
  }
}

/** unar checks nothing that it writes to a pipe, so lsar tests the forks first. One that crashes it is found by halving. */
async function test(forks: LsarRow[], job: Job, retries: { left: number }): Promise<void> {
  const answer = await lsar(job.archive, { ...job, workBytes: sizeOf(forks) }, forks);
  const results = new Map(
    answer?.lsarContents.map(({ XADIndex, lsarTestResult }) => [XADIndex, lsarTestResult]),
  );
  for (const fork of forks) fork.lsarTestResult = results.get(fork.XADIndex);
  if (answer || forks.length === 1 || retries.left-- <= 0) return;
  const half = forks.length >> 1;
  for (const part of [forks.slice(0, half), forks.slice(half)]) await test(part, job, retries);
}

const streamOf = ({ XADFirstSolidIndex, XADIndex }: LsarRow): number => XADFirstSolidIndex ?? XADIndex;

/** Forks that were compressed as one stream have one checksum, which lsar reports with the last of them. */
function shareTestResults(forks: LsarRow[]): void {
  const failed = new Set(forks.filter((fork) => !passedTest(fork)).map(streamOf));
  for (const fork of forks)
    if (passedTest(fork) && failed.has(streamOf(fork))) fork.lsarTestResult = 'shared';
}

/** The forks in streams for which lsar had no checksum to test. A link has none, and Compact Pro's is tested here. */
export function uncheckedForks(forks: LsarRow[]): LsarRow[] {
  const checked = new Set(forks.filter(({ lsarTestResult }) => lsarTestResult === 'ok').map(streamOf));
  return forks.filter(
    (fork) =>
      passedTest(fork) &&
      !checked.has(streamOf(fork)) &&
      !fork.XADIsLink &&
      fork.CompactProSharedCRC32 === undefined,
  );
}

/** What came out of each fork, which also gets its test result. One that failed has what was readable, or nothing. */
export async function extractForks(forks: LsarRow[], job: Job): Promise<Map<LsarRow, Piece[]>> {
  const extracted = new Map<LsarRow, Piece[]>();
  const retries = { left: MOST_HALVINGS };
  for (let start = 0; start < forks.length; start += BATCH) {
    const batch = forks.slice(start, start + BATCH);
    await test(batch, job, retries);
    if (batch.some(passedTest)) await extractTogether(batch.filter(passedTest), job, extracted);
  }
  const left = forks.filter((fork) => !extracted.has(fork) && !hasUnknownMethod(fork));
  for (const fork of left.slice(0, MOST_SALVAGED)) await extractTogether([fork], job, extracted);
  shareTestResults(forks);
  return extracted;
}

export function withExtracted<Result>(pieces: Piece[], use: (content: ByteRange) => Result): Result {
  const reader = new PieceReader();
  try {
    return use(reader.rangeOf(pieces, () => EMPTY_RANGE));
  } finally {
    reader.close();
  }
}

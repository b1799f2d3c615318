// What lsar says of an archive. It has read untrusted bytes, so its answer is checked like them.
import * as v from 'valibot';
import { run, type Run } from './run';

const MAX_LISTING_BYTES = 256 * 1024 * 1024;

const number = v.optional(v.pipe(v.number(), v.safeInteger()));
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const text = v.optional(v.string());
const flag = v.optional(v.union([v.number(), v.boolean()]));

/** A row of its listing is one fork, or a folder. */
const ROW = v.object({
  XADIndex: count,
  XADFileName: v.optional(v.string(), ''),
  XADFileSize: v.optional(count, 0),
  XADIsDirectory: flag,
  XADIsResourceFork: flag,
  XADIsEncrypted: flag,
  XADIsLink: flag,
  XADFirstSolidIndex: number,
  XADFileType: number,
  XADFileCreator: number,
  XADFinderFlags: number,
  XADFinderInfo: text,
  XADComment: text,
  XADCreationDate: text,
  XADLastModificationDate: text,
  XADPosixPermissions: number,
  XADCompressionName: text,
  CompactProFlags: number,
  CompactProSharedCRC32: number,
  StuffItXID: number,
  lsarTestResult: text,
});

const ANSWER = v.object({
  lsarContents: v.optional(v.array(ROW), []),
  lsarError: number,
  lsarProperties: v.optional(v.object({ XADComment: text }), {}),
});

export type LsarRow = v.InferOutput<typeof ROW>;
export type Answer = v.InferOutput<typeof ANSWER>;

export const indexesOf = (rows: readonly LsarRow[]): string[] => rows.map(({ XADIndex }) => String(XADIndex));

export const sizeOf = (rows: readonly LsarRow[]): number =>
  rows.reduce((sum, { XADFileSize }) => sum + XADFileSize, 0);

/**
 * Undefined when it breaks off. Names come back with one character for each byte.
 * With `toTest`, it expands those forks, checks them, and lists no others.
 */
export async function lsar(
  archive: string,
  job: Pick<Run, 'folder' | 'workBytes' | 'checkpoint'>,
  toTest?: readonly LsarRow[],
): Promise<Answer | undefined> {
  const chunks: Buffer[] = [];
  const args = [
    // Plain -json garbles a name that ends in a character beyond ASCII.
    '-json-ascii',
    '-no-recursion',
    '-encoding',
    'iso-8859-1',
    ...(toTest ? ['-test', '-indexes', archive, ...indexesOf(toTest)] : [archive]),
  ];
  await run('lsar', args, { ...job, maxOutput: MAX_LISTING_BYTES, onOutput: (chunk) => chunks.push(chunk) });
  try {
    return v.parse(ANSWER, JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    return undefined;
  }
}

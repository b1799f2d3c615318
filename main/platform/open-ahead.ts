// The reader asks the disk one thing at a time. For a slow share, Node's own threads first ask the same of many
// files at once: the reader then finds each file open, and its start in the system's cache.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { platform } from './current';
import { closeAll, FOR_READING, HEAD, type OpenFile, openedAhead, systemPath } from './files';
import { isPlaceholder } from './placeholders';
import { withTrueTimes } from './win32-times';

/** Each holds a descriptor until its turn. The rest are opened as usual. */
const MOST_FILES = 128;

const [open, fstat, read] = [promisify(fs.open), promisify(fs.fstat), promisify(fs.read)];
const unwanted = new Uint8Array(HEAD);

async function openOne(path: string, withAttributes: boolean, opened: OpenFile[]): Promise<void> {
  // Windows would open what a link points to.
  if (process.platform === 'win32' && (await fs.promises.lstat(systemPath(path))).isSymbolicLink()) return;
  const fd = await open(systemPath(path), FOR_READING);
  try {
    // The status comes first, so that any later change to the file shows against it.
    const file: OpenFile = { path, fd, stats: withTrueTimes(path, await fstat(fd)) };
    if (file.stats.isFile() && file.stats.size > 0)
      await read(fd, unwanted, 0, Math.min(file.stats.size, HEAD), 0);
    if (withAttributes) file.bare = await platform().isBareLater?.(file);
    opened.push(file);
  } catch {
    fs.closeSync(fd);
  }
}

/** Ignores every fault, which `use` then meets and reports. Only one call may be at work in a thread. */
export async function withOpenedAhead<Result>(
  paths: readonly string[],
  use: () => Result | Promise<Result>,
  { withAttributes = false } = {},
): Promise<Result> {
  if (paths.length === 0) return use();
  // A cloud service would download a placeholder.
  const safe = paths.filter((path) => !isPlaceholder(path));
  const opened: OpenFile[] = [];
  await Promise.allSettled(
    [...new Set(safe)].slice(0, MOST_FILES).map((path) => openOne(path, withAttributes, opened)),
  );
  for (const file of opened) openedAhead.set(file.path, file);
  try {
    return await use();
  } finally {
    closeAll(opened.filter(({ path }) => openedAhead.delete(path)));
  }
}

/** Has a share's client ask for a file's status meanwhile. It remembers the answer for about a second. */
export function lookUpAhead(path: string): void {
  fs.lstat(systemPath(path), () => {});
}

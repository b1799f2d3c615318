// The reader asks the disk one thing at a time. For a slow share, Node's own threads first ask the same of many
// files at once: the reader then finds each file open, and its content in the system's cache.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { platform } from './current';
import { closeAll, FOR_READING, HEAD, type OpenFile, openedAhead, SMALL_FILE, systemPath } from './files';
import { isPlaceholder } from './placeholders';

/** The start of each file, or as much as the reader takes at once, or that for a file which is checked for changes next. */
export type Need = 'head' | 'content' | 'commit';

/** Each holds a descriptor until its turn. The rest are opened as usual. */
const MOST_FILES = 128;

const [open, fstat, read] = [promisify(fs.open), promisify(fs.fstat), promisify(fs.read)];
let unwanted: Uint8Array | undefined;
let ownsProcess = false;

/** For the command line. The app and the library share Node's threads with code that may have started them. */
export function allowMoreNodeThreads(): void {
  // On Windows, Node does not see a change to its own environment.
  ownsProcess = process.platform !== 'win32';
}

/** Returns false where Node keeps its four. */
export function widenNodeThreads(count: number): boolean {
  if (ownsProcess) process.env.UV_THREADPOOL_SIZE ??= `${count}`;
  return ownsProcess;
}

async function openOne(path: string, need: Need, opened: OpenFile[]): Promise<void> {
  const fd = await open(systemPath(path), FOR_READING);
  try {
    // The status comes first, so that any later change to the file shows against it.
    const file: OpenFile = { path, fd, stats: await fstat(fd) };
    const length = file.stats.isFile() ? Math.min(file.stats.size, need === 'head' ? HEAD : SMALL_FILE) : 0;
    if (length > 0) await read(fd, (unwanted ??= new Uint8Array(SMALL_FILE)), 0, length, 0);
    // Reading has outdated the access time that a share's client remembers, so it would have to ask again.
    [file.bare] = await Promise.all([platform().isBareLater?.(file), need === 'commit' && fstat(fd)]);
    opened.push(file);
  } catch {
    fs.closeSync(fd);
  }
}

/** Ignores every fault, which `use` then meets and reports. Only one call may be at work in a thread. */
export async function withOpenedAhead<Result>(
  paths: readonly string[],
  need: Need,
  use: () => Result | Promise<Result>,
): Promise<Result> {
  if (paths.length === 0) return use();
  // Windows opens through a link, and a cloud service would download a placeholder.
  const safe = process.platform === 'win32' ? [] : paths.filter((path) => !isPlaceholder(path));
  const opened: OpenFile[] = [];
  await Promise.allSettled(
    [...new Set(safe)].slice(0, MOST_FILES).map((path) => openOne(path, need, opened)),
  );
  for (const file of opened) openedAhead.set(file.path, file);
  try {
    return await use();
  } finally {
    closeAll(opened.filter(({ path }) => openedAhead.delete(path)));
  }
}

import { lstat } from '../platform/files';
import { type FileRef, type OpenedFile, withFile } from './file-ref';

function versionOf({ path, member }: FileRef): string {
  if (member?.origin) return JSON.stringify([path, member.origin.file]);
  const { ino, size, mtimeMs, ctimeMs } = lstat(path);
  return JSON.stringify([path, ino, size, mtimeMs, ctimeMs]);
}

/**
 * A sidecar that serves a whole folder is asked for by each of its files, one after another. This keeps what
 * `read` made of the latest, so that the work does not grow with the square of their number.
 */
export function onceForEachShared<Result>(read: (file: OpenedFile) => Result): (file: FileRef) => Result {
  let latest: { version: string; result: Result } | undefined;
  return (file) => {
    const version = versionOf(file);
    if (latest?.version !== version) latest = { version, result: withFile(file, 'none', read) };
    return latest.result;
  };
}

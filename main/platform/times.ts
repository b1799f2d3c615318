import fs from 'node:fs';
import { platform } from './current';
import { lstat, statIfReachable, systemPath, timeArgument } from './files';
import { wherePermitted } from './ownership';

/** Nanoseconds, as digits, so that JSON keeps all of them. */
export interface Times {
  accessed: string;
  modified: string;
}

export function readTimes(path: string): Times {
  if (process.platform === 'win32') {
    const { atimeMs, mtimeMs } = lstat(path);
    const digits = (milliseconds: number): string => String(BigInt(Math.round(milliseconds * 1000)) * 1000n);
    return { accessed: digits(atimeMs), modified: digits(mtimeMs) };
  }
  const { atimeNs, mtimeNs } = fs.statSync(systemPath(path), { bigint: true });
  return { accessed: String(atimeNs), modified: String(mtimeNs) };
}

export function writeTimes(path: string, times: Times): void {
  const [accessed, modified] = [BigInt(times.accessed), BigInt(times.modified)];
  const { setExactTimes } = platform();
  if (setExactTimes) return setExactTimes(path, accessed, modified);
  fs.utimesSync(systemPath(path), timeArgument(Number(accessed) / 1e6), timeArgument(Number(modified) / 1e6));
}

/** For a folder that a job has worked in. One that has gone, or belongs to someone else, is left as it is. */
export function restoreTimes(folder: string, times: Times): void {
  // Setting times that have not changed would still move the folder's change time, which watchers see.
  if (statIfReachable(folder) && readTimes(folder).modified !== times.modified)
    wherePermitted(() => writeTimes(folder, times));
}

export function keepingTimes(folder: string, change: () => void): void {
  const times = readTimes(folder);
  change();
  restoreTimes(folder, times);
}

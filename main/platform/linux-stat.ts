// Node 20 makes four dates for each answer, and Electron's Node traces each call. Both cost more than the call.
import fs from 'node:fs';
import { constants, endianness } from 'node:os';
import { AT_FDCWD, cString, loadKoffi } from './linux-koffi';
import { optionalCall } from './optional-call';

const AT_SYMLINK_NOFOLLOW = 0x100;
const AT_EMPTY_PATH = 0x1000;
/** STATX_BASIC_STATS and STATX_BTIME. */
const WANTED = 0xfff;

/** Where a `struct statx` has its fields, on every processor. */
const AT = { blksize: 4, nlink: 16, uid: 20, gid: 24, mode: 28, ino: 32, size: 40, blocks: 48 };
const TIME_AT = { accessed: 64, born: 80, changed: 96, modified: 112 };
const DEVICE_AT = { own: 128, volume: 136 };

const fields = new Uint32Array(64);

const word = (offset: number): number => fields[offset >> 2] as number;
const unsignedAt = (offset: number): number => word(offset) + word(offset + 4) * 2 ** 32;
const timeAt = (offset: number): number =>
  (word(offset) + (word(offset + 4) | 0) * 2 ** 32) * 1000 + word(offset + 8) / 1e6;

/** As `makedev` joins the major and the minor number. */
function deviceAt(offset: number): number {
  const major = word(offset);
  const minor = word(offset + 4);
  return (minor & 0xff) + (major & 0xfff) * 2 ** 8 + (minor >>> 8) * 2 ** 20 + (major >>> 12) * 2 ** 44;
}

const dateOf = (milliseconds: number): Date => new Date(Math.round(milliseconds));

/** What Node would give, with the dates made on demand. */
class LinuxStats {
  readonly dev = deviceAt(DEVICE_AT.volume);
  readonly mode = word(AT.mode) & 0xffff;
  readonly nlink = word(AT.nlink);
  readonly uid = word(AT.uid);
  readonly gid = word(AT.gid);
  readonly rdev = deviceAt(DEVICE_AT.own);
  readonly blksize = word(AT.blksize);
  readonly ino = unsignedAt(AT.ino);
  readonly size = unsignedAt(AT.size);
  readonly blocks = unsignedAt(AT.blocks);
  readonly atimeMs = timeAt(TIME_AT.accessed);
  readonly mtimeMs = timeAt(TIME_AT.modified);
  readonly ctimeMs = timeAt(TIME_AT.changed);
  readonly birthtimeMs = timeAt(TIME_AT.born);

  get atime(): Date {
    return dateOf(this.atimeMs);
  }

  get mtime(): Date {
    return dateOf(this.mtimeMs);
  }

  get ctime(): Date {
    return dateOf(this.ctimeMs);
  }

  get birthtime(): Date {
    return dateOf(this.birthtimeMs);
  }
}
// For `isFile` and the like. Node's own constructor is deprecated.
Object.setPrototypeOf(LinuxStats.prototype, fs.Stats.prototype);

/** `missing`: nothing has that name. Undefined after any other failure, which Node's own call then explains. */
type Answer = fs.Stats | 'missing' | undefined;
type Stat = (folder: number, path: string, flags: number) => Answer;

function loadStat(): Stat {
  const koffi = loadKoffi();
  const statx = optionalCall(() => koffi.load(null).func('int statx(int, const char *, int, int, void *)'));
  if (!statx || endianness() !== 'LE') return () => undefined;
  return (folder, path, flags) => {
    if (statx(folder, cString(path), flags, WANTED, fields) === 0) return new LinuxStats() as fs.Stats;
    return koffi.errno() === constants.errno.ENOENT ? 'missing' : undefined;
  };
}

let stat: Stat | undefined;

/** Undefined on other systems too. */
export function linuxLstat(path: string): Answer {
  // C would stop at the zero, and answer for another file.
  if (process.platform !== 'linux' || path.includes('\0')) return undefined;
  return (stat ??= loadStat())(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW);
}

export function linuxFstat(fd: number): fs.Stats | undefined {
  // A negative number could mean the working folder.
  if (process.platform !== 'linux' || fd < 0) return undefined;
  const answer = (stat ??= loadStat())(fd, '', AT_EMPTY_PATH);
  return answer === 'missing' ? undefined : answer;
}

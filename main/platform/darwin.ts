import fs from 'node:fs';
import { sameTime } from '../../shared/model/dates';
import { darwinAttributes, type ForkPath, isUnsupported } from './darwin-attributes';
import { type DarwinCalls, loadDarwinCalls } from './darwin-calls';
import { errorCode, withOpenFile } from './files';
import type { Platform, Volume } from './platform';
import { renameByLinking } from './posix';

/** Finder's "Locked". */
const UF_IMMUTABLE = 0x2;

const ROOMY: Volume = { names: 'macos', attributeRoom: Infinity, maxValueBytes: Infinity };
/** The kernel keeps attributes in a `._` file here, so plans must keep that name free. */
const SIDECARS: Volume = { names: 'windows', attributeRoom: 0, maxValueBytes: 0 };
const VOLUMES = new Map<string, Volume>([
  ['msdos', SIDECARS],
  ['exfat', SIDECARS],
  ['ntfs', { ...ROOMY, names: 'windows' }],
  ['nfs', { ...SIDECARS, names: 'linux' }],
]);
/** Other volumes may answer a request to sync without asking the disk behind them. */
const LOCAL = ['apfs', 'hfs'];

const namedFork: ForkPath = (path) => `${path}/..namedfork/rsrc`;

/** Not every volume has a creation date or flags. The carrier holds both in any case. */
function whereSupported<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (isUnsupported(error) || errorCode(error) === 'EINVAL') return undefined;
    throw error;
  }
}

export function createPlatform(calls: DarwinCalls = loadDarwinCalls(), forkPath = namedFork): Platform {
  const flagsOf = (path: string): number => whereSupported(() => calls.getFlags(path)) ?? 0;

  return {
    ...darwinAttributes(calls, forkPath),

    describeVolume: (folder) => VOLUMES.get(calls.fileSystemType(folder)) ?? ROOMY,

    renameWithoutReplacing(from, to) {
      try {
        calls.renameExclusively(from, to);
      } catch (error) {
        if (!isUnsupported(error)) throw error;
        renameByLinking(from, to);
      }
    },

    flush(folders, files) {
      // Node's fsync empties the drive's cache each time on macOS, so one call for the volume is far quicker.
      const volumes = new Map(folders.map((folder) => [fs.statSync(folder).dev, folder]));
      let needsEachFile = false;
      for (const folder of volumes.values()) {
        if (LOCAL.includes(calls.fileSystemType(folder))) calls.syncVolume(folder);
        else needsEachFile = true;
      }
      if (!needsEachFile) return;
      for (const file of files) withOpenFile(file, ({ fd }) => fs.fsyncSync(fd));
      for (const folder of volumes.values()) whereSupported(() => calls.syncVolume(folder));
    },

    readHostInfo({ path, fd }) {
      const { birthtimeMs, mtimeMs } = fs.fstatSync(fd);
      // A volume that records no creation date reports the epoch, or the second before it.
      const isRecorded = birthtimeMs > 0 || birthtimeMs < -1000;
      // macOS moves it back with the modification date, so the same date says nothing of its own.
      const isKnown = isRecorded && !sameTime(birthtimeMs, mtimeMs);
      return { createdMs: isKnown ? birthtimeMs : undefined, locked: (flagsOf(path) & UF_IMMUTABLE) !== 0 };
    },

    writeHostInfo(path, { createdMs, locked }) {
      const flags = flagsOf(path);
      const unlocked = (flags & ~UF_IMMUTABLE) >>> 0;
      const setFlags = (value: number): void => whereSupported(() => calls.setFlags(path, value));
      // A locked file refuses every other change.
      if (flags !== unlocked) setFlags(unlocked);
      if (createdMs !== undefined) whereSupported(() => calls.setCreationTime(path, createdMs));
      if (locked ?? flags !== unlocked) setFlags((unlocked | UF_IMMUTABLE) >>> 0);
    },
  };
}

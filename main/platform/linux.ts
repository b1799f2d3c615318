import { constants } from 'node:os';
import koffi from 'koffi';
import { withOpenFile } from './files';
import { linuxAttributes } from './linux-attributes';
import { driverFinder, findDriver, PROBE } from './linux-drivers';
import { linuxHostCalls } from './linux-host';
import { AT_FDCWD, cString } from './linux-koffi';
import { identifyLinuxVolume } from './linux-mounts';
import { streamsByPath } from './linux-streams';
import { describeLinuxVolume, missedBySyncfs, NTFS_3G, reservableRoom } from './linux-volumes';
import { loadXattrs } from './linux-xattrs';
import { optionalCall } from './optional-call';
import type { Platform } from './platform';
import { extentsBySeeking, flushOne, pathsByVolume, renameByLinking, systemError } from './posix';

const RENAME_NOREPLACE = 1;
const SEEK = { data: 3, hole: 4 };
const FALLOC_FL_KEEP_SIZE = 1;

const { EINVAL, ENOSYS, ENOTSUP } = constants.errno;

function timespec(nanoseconds: bigint): bigint[] {
  const second = 1_000_000_000n;
  const fraction = ((nanoseconds % second) + second) % second;
  return [(nanoseconds - fraction) / second, fraction];
}

export function createPlatform(): Platform {
  const libc = koffi.load(null);
  const utimensat = libc.func('int utimensat(int, const char *, const long *, int)');
  const syncfs = libc.func('int syncfs(int)');
  const renameat2 = optionalCall(() =>
    libc.func('int renameat2(int, const char *, int, const char *, unsigned int)'),
  );
  const fallocate = optionalCall(() => libc.func('int fallocate64(int, int, int64_t, int64_t)'));
  const lseek = libc.func('long lseek(int, long, int)');
  const xattrs = loadXattrs();
  const driverOf = driverFinder(xattrs);

  function setExactTimes(path: string, accessed: bigint, modified: bigint): void {
    if (utimensat(AT_FDCWD, cString(path), [...timespec(accessed), ...timespec(modified)], 0) < 0) {
      throw systemError('utimensat', koffi.errno());
    }
  }

  return {
    ...linuxAttributes(xattrs, streamsByPath(xattrs, setExactTimes), driverOf),
    ...linuxHostCalls(xattrs, driverOf),
    setExactTimes,

    describeVolume(folder) {
      const driver = findDriver(xattrs, folder);
      if (driver === 'ntfs-windows') return { ...NTFS_3G, maxValueBytes: Infinity };
      const volume = driver.startsWith('ntfs') ? NTFS_3G : describeLinuxVolume(folder);
      const refuses = driver !== 'apfs' && xattrs.probe(folder, PROBE) === 'refused';
      return refuses ? { ...volume, attributeRoom: 0, maxValueBytes: 0 } : volume;
    },

    identifyVolume: identifyLinuxVolume,

    findExtents: ({ fd }) =>
      extentsBySeeking((offset, what) => {
        const found = Number(lseek(fd, offset, SEEK[what]));
        if (found < 0) throw systemError('lseek', koffi.errno());
        return found;
      }),

    reserveRoom({ path, fd }, length) {
      const room = reservableRoom(path);
      // A reservation that cannot succeed would still use up the free room, and fail the other items too.
      if (room !== undefined && room < length) throw systemError('fallocate', constants.errno.ENOSPC);
      // The result is ignored: if this fails, the write fails too, and reports the cause.
      if (room !== undefined) fallocate?.(fd, FALLOC_FL_KEEP_SIZE, 0, length);
    },

    renameWithoutReplacing(from, to) {
      if (renameat2?.(AT_FDCWD, cString(from), AT_FDCWD, cString(to), RENAME_NOREPLACE) === 0) return;
      if (!renameat2 || [EINVAL, ENOSYS, ENOTSUP].includes(koffi.errno())) return renameByLinking(from, to);
      throw systemError('rename', koffi.errno());
    },

    flush(folders, files) {
      for (const paths of pathsByVolume(folders, files)) {
        const [folder] = paths;
        withOpenFile(folder, ({ fd }) => {
          if (syncfs(fd) < 0) throw systemError('syncfs', koffi.errno());
        });
        missedBySyncfs(paths).forEach(flushOne);
      }
    },
  };
}

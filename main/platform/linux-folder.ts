// On a share, Node's own calls and the lookup of each whole path take longer than the look at the files.
import fs from 'node:fs';
import koffi from 'koffi';
import { systemPath } from './files';
import { findDriver } from './linux-drivers';
import { cString } from './linux-koffi';
import type { Xattrs } from './linux-xattrs';
import { optionalCall } from './optional-call';
import type { Platform } from './platform';
import { resultChecker } from './posix';

const { O_RDONLY, O_DIRECTORY, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
/** Node does not export it. */
const O_CLOEXEC = 0o2000000;

export function linuxFolderOpener(xattrs: Xattrs): Platform['openFolder'] {
  const libc = koffi.load(null);
  // Without the suffix, which musl lacks, a 32-bit system refuses large files.
  const forLargeFiles = (declare: (suffix: string) => string): ReturnType<typeof libc.func> =>
    optionalCall(() => libc.func(declare('64'))) ?? libc.func(declare(''));
  const openat = forLargeFiles((suffix) => `int openat${suffix}(int, const char *, int)`);
  // Unlike `read`, it refuses a FIFO.
  const pread = forLargeFiles((suffix) => `long pread${suffix}(int, void *, size_t, int64_t)`);
  const close = libc.func('int close(int)');
  const checked = resultChecker(koffi);

  return (path) => {
    const listsAll = findDriver(xattrs, path) === 'unix';
    const folder = fs.openSync(systemPath(path), O_RDONLY | O_DIRECTORY);
    return {
      openFile: (name) =>
        checked('openat', openat(folder, cString(name), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC)),
      isBare: (file) => listsAll && xattrs.list(file).length === 0,
      readStart: ({ fd }, page) => checked('pread', pread(fd, page, page.length, 0)),
      closeFile: ({ fd }) => close(fd),
      close: () => fs.closeSync(folder),
    };
  };
}

// With `streams_interface=windows`, ntfs-3g offers a stream as the path `file:stream`, of any length, and no
// attributes. Here they go by the names that its default interface gives them.
import fs from 'node:fs';
import koffi from 'koffi';
import { type ByteRange, lazyRange, readBytes } from '../../shared/model/bytes';
import { readFully, removeIfPresent, statIfPresent, systemPath, writeRange } from './files';
import { USER } from './linux-attribute-names';
import { splitNames, type StoredAttributes, type Xattrs } from './linux-xattrs';
import type { Handle, Platform } from './platform';

export const STREAM_LIST = 'ntfs.streams.list';
const POSIX_FADV_DONTNEED = 4;

const pathOf = ({ path }: Handle, name: string): string => `${path}:${name.slice(USER.length)}`;

export function streamsByPath(
  xattrs: Xattrs,
  setTimes: Required<Platform>['setExactTimes'],
): StoredAttributes {
  const fadvise = koffi.load(null).func('int posix_fadvise(int, long, long, int)');

  function withStream(path: string, flags: string, use: (fd: number) => void): void {
    const fd = fs.openSync(systemPath(path), flags);
    try {
      // The kernel keeps what it read under this path, even when another file has since taken the name.
      fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
      use(fd);
    } finally {
      fs.closeSync(fd);
    }
  }

  /** Unlike an attribute, a stream shares its file's times. */
  function keepingTimes({ fd, path }: Handle, change: () => void): void {
    const { atimeNs, mtimeNs } = fs.fstatSync(fd, { bigint: true });
    try {
      change();
    } finally {
      setTimes(path, atimeNs, mtimeNs);
    }
  }

  return {
    list(file) {
      const list = xattrs.read(file, STREAM_LIST);
      return list ? splitNames(readBytes(list)).map((stream) => USER + stream) : [];
    },

    read(file, name): ByteRange | undefined {
      const path = pathOf(file, name);
      const size = statIfPresent(path)?.size;
      if (size === undefined) return undefined;
      return lazyRange(size, (target, at) => withStream(path, 'r', (fd) => readFully(fd, target, at)));
    },

    write(file, name, value) {
      const path = pathOf(file, name);
      keepingTimes(file, () => {
        try {
          withStream(path, 'w', (fd) => writeRange(fd, value));
        } catch (error) {
          // A part of a fork would be taken for the whole.
          removeIfPresent(path);
          throw error;
        }
      });
    },

    remove: (file, name) => keepingTimes(file, () => removeIfPresent(pathOf(file, name))),
  };
}

// Extended attributes under the names that Linux lists, namespace and all.
import { constants } from 'node:os';
import koffi from 'koffi';
import { allocateBytes, type ByteRange, EMPTY_RANGE, rangeOf, readBytes } from '../../shared/model/bytes';
import { decodeRawName } from '../../shared/model/text';
import { cString } from './linux-koffi';
import type { Handle } from './platform';
import { systemError } from './posix';

/** The kernel's limit both for one value and for the list of names. */
export const XATTR_MAX = 65_536;
const USUAL_VALUE = 4096;

const { E2BIG, ENODATA, ENOTSUP, ERANGE } = constants.errno;

/** A file's attributes as its driver shows them. */
export interface StoredAttributes {
  list(file: Handle): string[];
  /** Undefined when there is none of this name. */
  read(file: Handle, name: string): ByteRange | undefined;
  write(file: Handle, name: string, value: ByteRange): void;
  remove(file: Handle, name: string): void;
}

export interface Xattrs extends StoredAttributes {
  isBareLater(file: Handle): Promise<boolean>;
  /** Without opening it. Undefined where that fails. */
  listAt(path: string): string[] | undefined;
  /** How the volume answers a request for this name: with a value, with "none", or by refusing. */
  probe(path: string, name: string): 'present' | 'absent' | 'refused';
}

export function splitNames(list: Uint8Array): string[] {
  const names: string[] = [];
  for (let start = 0; start < list.length;) {
    // ntfs-3g ends its list of streams without a zero.
    const zero = list.indexOf(0, start);
    const end = zero < 0 ? list.length : zero;
    names.push(decodeRawName(list.subarray(start, end)));
    start = end + 1;
  }
  return names;
}

export function loadXattrs(): Xattrs {
  const libc = koffi.load(null);
  const flistxattr = libc.func('long flistxattr(int, void *, size_t)');
  const llistxattr = libc.func('long llistxattr(const char *, void *, size_t)');
  const getxattr = libc.func('long getxattr(const char *, const char *, void *, size_t)');
  const fgetxattr = libc.func('long fgetxattr(int, const char *, void *, size_t)');
  const fsetxattr = libc.func('int fsetxattr(int, const char *, const void *, size_t, int)');
  const fremovexattr = libc.func('int fremovexattr(int, const char *)');
  const scratch = Buffer.allocUnsafeSlow(XATTR_MAX);

  return {
    list(file) {
      if (file.bare) return [];
      // Asking for the size is cheaper than offering a buffer, and for most files it is the whole answer.
      let length: number = flistxattr(file.fd, null, 0);
      if (length === 0) file.bare = true;
      if (length > 0) length = flistxattr(file.fd, scratch, length);
      if (length < 0 && koffi.errno() === ERANGE) length = flistxattr(file.fd, scratch, XATTR_MAX);
      if (length < 0 && koffi.errno() !== ENOTSUP) throw systemError('flistxattr', koffi.errno());
      return length > 0 ? splitNames(scratch.subarray(0, length)) : [];
    },

    isBareLater: ({ fd }) =>
      new Promise((resolve) =>
        flistxattr.async(fd, null, 0, (error: unknown, length: number) => resolve(!error && length === 0)),
      ),

    listAt(path) {
      let length: number = llistxattr(cString(path), null, 0);
      if (length > 0) length = llistxattr(cString(path), scratch, length);
      if (length > 0) return splitNames(scratch.subarray(0, length));
      return length === 0 || koffi.errno() === ENOTSUP ? [] : undefined;
    },

    read({ fd }, name) {
      // The kernel allocates and clears as much as it is offered, so the usual size is tried first.
      let length: number = fgetxattr(fd, cString(name), scratch, USUAL_VALUE);
      if (length < 0 && koffi.errno() === ERANGE) length = fgetxattr(fd, cString(name), scratch, XATTR_MAX);
      if (length < 0 && koffi.errno() === ENODATA) return undefined;
      if (length < 0) throw systemError('fgetxattr', koffi.errno());
      if (length === 0) return EMPTY_RANGE;
      const value = allocateBytes(length);
      scratch.copy(value, 0, 0, length);
      return rangeOf(value);
    },

    write(file, name, value) {
      if (file.bare) file.bare = false;
      if (value.length > XATTR_MAX) throw systemError('fsetxattr', E2BIG);
      const bytes = value.length > 0 ? readBytes(value) : scratch;
      if (fsetxattr(file.fd, cString(name), bytes, value.length, 0) < 0) {
        throw systemError('fsetxattr', koffi.errno());
      }
    },

    remove({ fd }, name) {
      if (fremovexattr(fd, cString(name)) < 0 && koffi.errno() !== ENODATA) {
        throw systemError('fremovexattr', koffi.errno());
      }
    },

    probe(path, name) {
      if (getxattr(cString(path), name, null, 0) >= 0) return 'present';
      return koffi.errno() === ENOTSUP ? 'refused' : 'absent';
    },
  };
}

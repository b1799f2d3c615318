// The calls of libSystem that Node lacks. Signatures and numbers are those of the macOS SDK's headers.
import koffi from 'koffi';
import { systemError } from './posix';

const ENOATTR = 93;
const RENAME_EXCL = 0x4;
const FSOPT_NOFOLLOW = 0x1;
const ATTR_BIT_MAP_COUNT = 5;
const ATTR_CMN_CRTIME = 0x200;
const ATTR_CMN_FLAGS = 0x40000;
const SYNC_VOLUME_FULLSYNC = 0x1;
const SYNC_VOLUME_WAIT = 0x2;
/** `struct statfs` with 64-bit inodes. */
const STATFS = { length: 2168, typeNameAt: 72 };

/** Each throws as Node's calls do. */
export interface DarwinCalls {
  /** With no buffer, these two give the length. Undefined: there is no such attribute. */
  list(fd: number, into: Uint8Array | null): number;
  get(fd: number, name: string, into: Uint8Array | null, position: number): number | undefined;
  set(fd: number, name: string, value: Uint8Array, position: number): void;
  remove(fd: number, name: string): void;
  renameExclusively(from: string, to: string): void;
  /** `apfs`, `hfs`, `msdos`, `exfat`, `smbfs` and so on. */
  fileSystemType(path: string): string;
  syncVolume(path: string): void;
  getFlags(path: string): number;
  setFlags(path: string, flags: number): void;
  setCreationTime(path: string, milliseconds: number): void;
}

/** A `struct attrlist` that asks for one common attribute. */
function attributeList(common: number): Buffer {
  const list = Buffer.alloc(24);
  list.writeUInt16LE(ATTR_BIT_MAP_COUNT, 0);
  list.writeUInt32LE(common, 4);
  return list;
}

function timespec(milliseconds: number): Buffer {
  const seconds = Math.floor(milliseconds / 1000);
  const time = Buffer.alloc(16);
  time.writeBigInt64LE(BigInt(seconds), 0);
  time.writeBigInt64LE(BigInt(Math.floor(milliseconds - seconds * 1000) * 1e6), 8);
  return time;
}

function checked(call: string, result: number): number {
  if (result < 0) throw systemError(call, koffi.errno());
  return result;
}

function unlessMissing(call: string, result: number): number | undefined {
  return result < 0 && koffi.errno() === ENOATTR ? undefined : checked(call, result);
}

export function loadDarwinCalls(libraryPath = '/usr/lib/libSystem.B.dylib'): DarwinCalls {
  const library = koffi.load(libraryPath);
  const flistxattr = library.func('long flistxattr(int, void *, size_t, int)');
  const fgetxattr = library.func('long fgetxattr(int, const char *, void *, size_t, uint32_t, int)');
  const fsetxattr = library.func('int fsetxattr(int, const char *, const void *, size_t, uint32_t, int)');
  const fremovexattr = library.func('int fremovexattr(int, const char *, int)');
  const renamex = library.func('int renamex_np(const char *, const char *, unsigned int)');
  const getattrlist = library.func('int getattrlist(const char *, void *, void *, size_t, unsigned int)');
  const setattrlist = library.func('int setattrlist(const char *, void *, void *, size_t, unsigned int)');
  const syncVolume = library.func('int sync_volume_np(const char *, int)');
  // On Intel the plain name is the old call, with 32-bit inodes and another layout.
  const statfs = library.func(process.arch === 'x64' ? 'statfs$INODE64' : 'statfs', 'int', [
    'const char *',
    'void *',
  ]);

  const setCommon = (path: string, attribute: number, value: Buffer): void => {
    checked('setattrlist', setattrlist(path, attributeList(attribute), value, value.length, FSOPT_NOFOLLOW));
  };

  return {
    list: (fd, into) => checked('flistxattr', flistxattr(fd, into, into?.length ?? 0, 0)),
    get: (fd, name, into, position) =>
      unlessMissing('fgetxattr', fgetxattr(fd, name, into, into?.length ?? 0, position, 0)),
    set(fd, name, value, position) {
      // An empty array has no address, and the call wants one.
      checked(
        'fsetxattr',
        fsetxattr(fd, name, value.length > 0 ? value : Buffer.alloc(1), value.length, position, 0),
      );
    },
    remove: (fd, name) => void unlessMissing('fremovexattr', fremovexattr(fd, name, 0)),
    renameExclusively: (from, to) => void checked('rename', renamex(from, to, RENAME_EXCL)),
    fileSystemType(path) {
      const stats = Buffer.alloc(STATFS.length);
      checked('statfs', statfs(path, stats));
      return stats.toString('latin1', STATFS.typeNameAt, stats.indexOf(0, STATFS.typeNameAt));
    },
    syncVolume(path) {
      // Unlike the others, it returns the error number and leaves errno alone.
      const errno: number = syncVolume(path, SYNC_VOLUME_FULLSYNC | SYNC_VOLUME_WAIT);
      if (errno !== 0) throw systemError('sync_volume_np', errno);
    },
    getFlags(path) {
      // The answer starts with its own length.
      const answer = Buffer.alloc(8);
      checked(
        'getattrlist',
        getattrlist(path, attributeList(ATTR_CMN_FLAGS), answer, answer.length, FSOPT_NOFOLLOW),
      );
      return answer.readUInt32LE(4);
    },
    setFlags: (path, flags) => setCommon(path, ATTR_CMN_FLAGS, Buffer.from(Uint32Array.of(flags).buffer)),
    setCreationTime: (path, milliseconds) => setCommon(path, ATTR_CMN_CRTIME, timespec(milliseconds)),
  };
}

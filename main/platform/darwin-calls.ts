// The calls of libSystem that Node lacks. Signatures and numbers are those of the macOS SDK's headers.
import koffi from 'koffi';
import { type AccessListCalls, loadAccessListCalls } from './darwin-access-calls';
import { optionalCall } from './optional-call';
import { type Seek, resultChecker, systemError } from './posix';

const ENOATTR = 93;
const RENAME_EXCL = 0x4;
const FSOPT_NOFOLLOW = 0x1;
const ATTR_BIT_MAP_COUNT = 5;
const ATTR_CMN_CRTIME = 0x200;
const ATTR_CMN_FLAGS = 0x40000;
const ATTR_VOL_INFO = 0x80000000;
const ATTR_VOL_CAPABILITIES = 0x20000;
const ATTR_VOL_UUID = 0x40000;
const VOL_CAP_INT_EXTENDED_ATTR = 0x4000;
/** In `vol_capabilities_attr_t`: the word for interfaces, and the one that says which of its bits count. */
const CAPABILITIES = { length: 32, interfacesAt: 4, validAt: 20 };
const XATTR_NOFOLLOW = 0x1;
const SEEK = { hole: 3, data: 4 };
const SYNC_VOLUME_FULLSYNC = 0x1;
const SYNC_VOLUME_WAIT = 0x2;
/** `struct statfs` with 64-bit inodes. */
const STATFS = { length: 2168, typeNameAt: 72, mountPointAt: 88 };

export interface DarwinMount {
  type: string;
  mountPoint: string;
}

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
  mountOf?(path: string): DarwinMount;
  /** These two are undefined where the volume does not say. */
  hasOwnAttributes?(mountPoint: string): boolean | undefined;
  volumeUuid?(mountPoint: string): string | undefined;
  /** False only when it certainly has none. */
  mayHaveAttributes?(path: string): boolean;
  accessLists?: AccessListCalls;
  seekIn?(fd: number): Seek;
}

/** A `struct attrlist` that asks for a file's attribute, or a volume's. */
function attributeList(common: number, volume = 0): Buffer {
  const list = Buffer.alloc(24);
  list.writeUInt16LE(ATTR_BIT_MAP_COUNT, 0);
  list.writeUInt32LE(common, 4);
  list.writeUInt32LE(volume, 8);
  return list;
}

function timespec(milliseconds: number): Buffer {
  const seconds = Math.floor(milliseconds / 1000);
  const time = Buffer.alloc(16);
  time.writeBigInt64LE(BigInt(seconds), 0);
  time.writeBigInt64LE(BigInt(Math.floor(milliseconds - seconds * 1000) * 1e6), 8);
  return time;
}

const checked = resultChecker(koffi);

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

  const listxattr = optionalCall(() => library.func('long listxattr(const char *, void *, size_t, int)'));
  const lseek = library.func('int64_t lseek(int, int64_t, int)');

  function mountOf(path: string): DarwinMount {
    const stats = Buffer.alloc(STATFS.length);
    checked('statfs', statfs(path, stats));
    const textAt = (start: number): string => stats.toString('utf8', start, stats.indexOf(0, start));
    const { typeNameAt, mountPointAt } = STATFS;
    return { type: textAt(typeNameAt), mountPoint: textAt(mountPointAt) };
  }

  function volumeAttribute(mountPoint: string, attribute: number, length: number): Buffer | undefined {
    // The answer starts with its own length.
    const answer = Buffer.alloc(4 + length);
    const request = attributeList(0, ATTR_VOL_INFO + attribute);
    return getattrlist(mountPoint, request, answer, answer.length, 0) < 0 ? undefined : answer.subarray(4);
  }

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
    fileSystemType: (path) => mountOf(path).type,
    mountOf,
    hasOwnAttributes(mountPoint) {
      const answer = volumeAttribute(mountPoint, ATTR_VOL_CAPABILITIES, CAPABILITIES.length);
      if (!answer) return undefined;
      const known =
        answer.readUInt32LE(CAPABILITIES.interfacesAt) & answer.readUInt32LE(CAPABILITIES.validAt);
      return (known & VOL_CAP_INT_EXTENDED_ATTR) !== 0;
    },
    volumeUuid(mountPoint) {
      const uuid = volumeAttribute(mountPoint, ATTR_VOL_UUID, 16);
      return uuid?.some((byte) => byte !== 0) ? uuid.toString('hex') : undefined;
    },
    mayHaveAttributes: (path) => listxattr?.(path, null, 0, XATTR_NOFOLLOW) !== 0,
    accessLists: optionalCall(() => loadAccessListCalls(library)),
    seekIn: (fd) => (offset, what) => checked('lseek', Number(lseek(fd, offset, SEEK[what]))),
    syncVolume(path) {
      // Unlike the others, it returns the error number and leaves errno alone.
      const errno: number = syncVolume(path, SYNC_VOLUME_FULLSYNC | SYNC_VOLUME_WAIT);
      if (errno !== 0) throw systemError('sync_volume_np', errno);
    },
    getFlags(path) {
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

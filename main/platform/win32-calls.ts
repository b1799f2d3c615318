// The calls of kernel32 that Node lacks. Signatures and numbers are those of the Windows SDK's headers.
import { resolve, toNamespacedPath } from 'node:path';
import koffi from 'koffi';

const INVALID_HANDLE_VALUE = -1;
const FIND_STREAM_INFO_STANDARD = 0;
const FILE_NAMED_STREAMS = 0x40000;
/** `WIN32_FIND_STREAM_DATA`: a 64-bit size, then MAX_PATH + 36 wide characters. */
const STREAM_DATA = { length: 600, nameAt: 8 };
const LONGEST_PATH = 32_768;

const ERROR_HANDLE_EOF = 38;
/** Invalid function, not supported and invalid parameter: what volumes without streams answer. */
const NO_STREAMS = [1, 50, 87];

/** The names that Node gives the same errors. */
const ERROR_CODES = new Map([
  [2 /* FILE_NOT_FOUND */, 'ENOENT'],
  [3 /* PATH_NOT_FOUND */, 'ENOENT'],
  [5 /* ACCESS_DENIED */, 'EPERM'],
  [17 /* NOT_SAME_DEVICE */, 'EXDEV'],
  [19 /* WRITE_PROTECT */, 'EROFS'],
  [32 /* SHARING_VIOLATION */, 'EBUSY'],
  [33 /* LOCK_VIOLATION */, 'EBUSY'],
  [39 /* HANDLE_DISK_FULL */, 'ENOSPC'],
  [50 /* NOT_SUPPORTED */, 'ENOTSUP'],
  [80 /* FILE_EXISTS */, 'EEXIST'],
  [87 /* INVALID_PARAMETER */, 'EINVAL'],
  [112 /* DISK_FULL */, 'ENOSPC'],
  [123 /* INVALID_NAME */, 'ENOENT'],
  [183 /* ALREADY_EXISTS */, 'EEXIST'],
  [206 /* FILENAME_EXCED_RANGE */, 'ENAMETOOLONG'],
]);

/** Each throws as Node's calls do. */
export interface Win32Calls {
  /** Names as Windows gives them: `:name:$DATA`, and `::$DATA` for the file's own data. */
  findStreams(path: string): { name: string; size: number }[];
  /** Node's unlink refuses a folder's stream, which it takes for the folder. */
  deleteFile(path: string): void;
  /** Fails with EEXIST when `to` exists. */
  moveFile(from: string, to: string): void;
  hasNamedStreams(path: string): boolean;
}

/** The `\\?\` form lifts the limit of 260 characters. */
function fullPath(path: string): string {
  return toNamespacedPath(resolve(path));
}

export function loadWin32Calls(libraryPath = 'kernel32.dll'): Win32Calls {
  const kernel = koffi.load(libraryPath);
  const getLastError = kernel.func('uint32_t __stdcall GetLastError()');
  const findFirstStream = kernel.func('intptr_t __stdcall FindFirstStreamW(str16, int, void *, uint32_t)');
  const findNextStream = kernel.func('int __stdcall FindNextStreamW(intptr_t, void *)');
  const findClose = kernel.func('int __stdcall FindClose(intptr_t)');
  const deleteFile = kernel.func('int __stdcall DeleteFileW(str16)');
  const moveFile = kernel.func('int __stdcall MoveFileExW(str16, str16, uint32_t)');
  const getVolumePathName = kernel.func('int __stdcall GetVolumePathNameW(str16, void *, uint32_t)');
  const getVolumeInformation = kernel.func(
    'int __stdcall GetVolumeInformationW(void *, void *, uint32_t, void *, void *, void *, void *, uint32_t)',
  );

  function failure(syscall: string, number: number = getLastError()): Error {
    const code = ERROR_CODES.get(number) ?? 'EIO';
    return Object.assign(new Error(`${code}: ${syscall} failed with Windows error ${number}`), {
      code,
      syscall,
    });
  }

  return {
    findStreams(path) {
      const data = Buffer.alloc(STREAM_DATA.length);
      const search = findFirstStream(fullPath(path), FIND_STREAM_INFO_STANDARD, data, 0);
      if (Number(search) === INVALID_HANDLE_VALUE) {
        const number: number = getLastError();
        if (number === ERROR_HANDLE_EOF || NO_STREAMS.includes(number)) return [];
        throw failure('FindFirstStreamW', number);
      }
      const streams = [];
      do {
        const [name = ''] = data.toString('utf16le', STREAM_DATA.nameAt).split('\0', 1);
        streams.push({ name, size: Number(data.readBigInt64LE(0)) });
      } while (findNextStream(search, data));
      const number: number = getLastError();
      findClose(search);
      if (number !== ERROR_HANDLE_EOF) throw failure('FindNextStreamW', number);
      return streams;
    },

    deleteFile(path) {
      if (!deleteFile(fullPath(path))) throw failure('DeleteFileW');
    },

    moveFile(from, to) {
      if (!moveFile(fullPath(from), fullPath(to), 0)) throw failure('MoveFileExW');
    },

    hasNamedStreams(path) {
      const root = Buffer.alloc(LONGEST_PATH * 2);
      const flags = Buffer.alloc(4);
      if (!getVolumePathName(fullPath(path), root, LONGEST_PATH)) throw failure('GetVolumePathNameW');
      if (!getVolumeInformation(root, null, 0, null, null, flags, null, 0))
        throw failure('GetVolumeInformationW');
      return (flags.readUInt32LE() & FILE_NAMED_STREAMS) !== 0;
    },
  };
}

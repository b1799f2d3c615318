// Which driver serves a file, and what it takes to read the forks that Linux's attribute calls cannot.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { type ByteRange, lazyRange, readHead } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { errorCode, type OpenFile, readFully, statIfReachable, withOpenFile } from './files';
import type { Driver } from './linux-attribute-names';
import { STREAM_LIST } from './linux-streams';
import { isServed, MAGIC, magicOf } from './linux-volumes';
import type { Xattrs } from './linux-xattrs';
import type { Handle } from './platform';

/** No file has it, so the answer tells whether the volume has attributes at all. */
export const PROBE = 'user.twofork';
/** Another disk may take a path or a device's number, so a driver is remembered only this long. */
export const REMEMBERED_MS = 20;

export function findDriver(xattrs: Xattrs, path: string): Driver {
  const magic = magicOf(path);
  if (magic === MAGIC.apfs) return 'apfs';
  if (magic === MAGIC.hfs || magic === MAGIC.hfsplus) return 'hfs';
  if (magic === MAGIC.ntfs || magic === MAGIC.ntfs3) return 'kernel-ntfs';
  if (magic !== MAGIC.fuse || xattrs.probe(path, 'system.ntfs_attrib') !== 'present') return 'unix';
  const list = xattrs.probe(path, STREAM_LIST);
  if (list !== 'refused') return list === 'present' ? 'ntfs-windows' : 'ntfs-openxattr';
  return xattrs.probe(path, PROBE) === 'refused' ? 'ntfs-none' : 'ntfs-xattr';
}

/** The device's lines in the kernel's table of mounts. Empty if it has none there. */
function mountsOf(device: number): string {
  const numbers = `${(device >> 8) & 0xfff}:${(device & 0xff) | ((device >>> 12) & 0xfff00)}`;
  try {
    const lines = fs.readFileSync('/proc/self/mountinfo', 'latin1').split('\n');
    return lines.filter((line) => line.split(' ', 3)[2] === numbers).join('\n');
  } catch {
    return '';
  }
}

/** `findDriver` for a file, at next to no cost for its neighbours. */
export function driverFinder(xattrs: Xattrs): (file: Pick<Handle, 'path'> | OpenFile) => Driver {
  const known = new Map<number, Driver>();
  /** Asking a share again would double the requests to it, so it is remembered until its own mounts change. */
  const shares = new Map<number, string>();
  let folder: { path: string; device: number | undefined } | undefined;
  let until = 0;

  function forgetIfDue(): void {
    const now = Date.now();
    if (now < until && now >= until - REMEMBERED_MS) return;
    until = now + REMEMBERED_MS;
    known.clear();
    for (const [device, mounts] of shares) if (!mounts || mounts !== mountsOf(device)) shares.delete(device);
    if (!shares.has(folder?.device ?? -1)) folder = undefined;
  }

  function deviceOfFolder(path: string): number | undefined {
    if (folder?.path !== path) folder = { path, device: statIfReachable(`${path}/.`)?.dev };
    return folder.device;
  }

  function find(device: number, path: string): Driver {
    const driver = findDriver(xattrs, path);
    known.set(device, driver);
    if (driver === 'unix' && isServed(path)) shares.set(device, mountsOf(device));
    return driver;
  }

  return (file) => {
    forgetIfDue();
    // A folder may be a mount point, so its parent does not answer for it.
    const path = 'stats' in file ? file.path : dirname(file.path);
    const device = 'stats' in file ? file.stats.dev : deviceOfFolder(path);
    if (device === undefined || shares.has(device)) return 'unix';
    try {
      return known.get(device) ?? find(device, path);
    } catch (error) {
      // An open file may have lost its name, which the check for a changed source reports.
      if (errorCode(error) !== 'ENOENT') throw error;
      return 'unix';
    }
  };
}

/** Some drivers for Apple's disks offer the fork as a file inside the file. */
export function forkByPath({ path }: Handle): ByteRange | undefined {
  const forkPath = `${path}/rsrc`;
  const stats = statIfReachable(forkPath);
  if (!stats?.isFile() || statIfReachable(path)?.isDirectory()) return undefined;
  return lazyRange(stats.size, (target, at) => withOpenFile(forkPath, ({ fd }) => readFully(fd, target, at)));
}

export function tooLongError(what: string, driver: Driver): TwoforkError {
  return new TwoforkError(
    'too-large',
    `Its ${what} is over 64 KB, and Linux cannot read an attribute of more than that.`,
    driver.startsWith('ntfs')
      ? 'Mount the disk with "ntfs-3g -o streams_interface=windows" instead, or convert it on Windows.'
      : 'Convert it on a Mac instead, or from an image of the disk, or use a driver that offers NAME/rsrc.',
  );
}

/** The start of a `com.apple.decmpfs` value: a signature, the method, and the data's length, little-endian. */
const COMPRESSION = { length: 16, methodAt: 4, sizeAt: 8 };

/** Whether the file's "resource fork" is really its data, compressed. Throws if the driver cannot expand it. */
export function isCompressedIntoFork({ fd }: Handle, value: ByteRange): boolean {
  const header = Buffer.from(readHead(value, COMPRESSION.length));
  if (header.length < COMPRESSION.length || header.toString('latin1', 0, 4) !== 'fpmc') return false;
  const { size } = fs.fstatSync(fd, { bigint: true });
  const declared = header.readBigUInt64LE(COMPRESSION.sizeAt);
  if (size === 0n && declared > 0n) {
    throw new TwoforkError(
      'unsupported',
      'macOS has compressed its data, and this driver shows it as empty.',
      'Convert it on a Mac instead.',
    );
  }
  // The odd methods keep the data in the attribute itself.
  return size === declared && header.readUInt32LE(COMPRESSION.methodAt) % 2 === 0;
}

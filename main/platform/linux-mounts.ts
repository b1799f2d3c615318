// Which mounted volume a path lies on, from the kernel's table of mounts (proc_pid_mountinfo(5)).
import fs from 'node:fs';
import { basename } from 'node:path';
import koffi from 'koffi';
import { decodeRawName } from '../../shared/model/text';
import { namesIn, readFully, realPath, statIfReachable, withOpenFile } from './files';
import type { VolumeIdentity } from './platform';

export interface Mount {
  mountPoint: string;
  type: string;
  /** A device, or a server's share. */
  source: string;
  options: string;
}

/** `XFS_IOC_FSGEOMETRY_V1`, and where its answer holds the UUID. */
const XFS_GEOMETRY = { request: 0x80705864, uuidAt: 64 };
/** In `struct statfs` on a 64-bit system. */
const FSID_AT = 56;

function unescaped(field = ''): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}

function readMounts(): Mount[] {
  const lines = decodeRawName(fs.readFileSync('/proc/self/mountinfo')).trimEnd().split('\n');
  return lines.map((line) => {
    const fields = line.split(' ');
    const [type = '', source, options = ''] = fields.slice(fields.indexOf('-') + 1);
    return { mountPoint: unescaped(fields[4]), type, source: unescaped(source), options };
  });
}

/** `path` must lead through no link. */
export function mountOf(path: string): Mount {
  // Inside a chroot the table has no line for the root.
  let found: Mount = { mountPoint: '/', type: '', source: '', options: '' };
  for (const mount of readMounts()) {
    const holds = mount.mountPoint === '/' || `${path}/`.startsWith(`${mount.mountPoint}/`);
    // An automounter's own entry is there whether or not its disk is.
    if (holds && mount.type !== 'autofs' && mount.mountPoint.length >= found.mountPoint.length) found = mount;
  }
  return found;
}

/** The name of udev's link to the device, which writes other characters than letters as `\x20`. */
function udevName(kind: 'uuid' | 'label', device: string): string | undefined {
  if (!device.startsWith('/dev/') || !statIfReachable(device)) return undefined;
  const { rdev } = fs.statSync(device);
  const folder = `/dev/disk/by-${kind}`;
  return namesIn(folder)
    .find((name) => fs.statSync(`${folder}/${name}`, { throwIfNoEntry: false })?.rdev === rdev)
    ?.replace(/\\x([0-9a-f]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** ext4 and btrfs derive statfs's id from their UUID. XFS derives it from the device, which changes. */
function kernelId({ type, mountPoint }: Mount): string | undefined {
  const libc = koffi.load(null);
  const answer = Buffer.alloc(256);
  return withOpenFile(mountPoint, ({ fd }) => {
    if (type === 'xfs') {
      const { request, uuidAt } = XFS_GEOMETRY;
      const failed = libc.func('int ioctl(int, unsigned long, void *)')(fd, request, answer) < 0;
      return failed ? undefined : answer.toString('hex', uuidAt, uuidAt + 16);
    }
    const failed = libc.func('int fstatfs(int, void *)')(fd, answer) < 0;
    return failed ? undefined : answer.toString('hex', FSID_AT, FSID_AT + 8);
  });
}

/** Where the boot sectors of Windows' file systems have their name and their serial number, little-endian. */
const BOOT_SECTORS = [
  { name: 'EXFAT', nameAt: 3, serialAt: 100, length: 4 },
  { name: 'NTFS', nameAt: 3, serialAt: 72, length: 8 },
  { name: 'FAT32', nameAt: 82, serialAt: 67, length: 4 },
  { name: 'FAT1', nameAt: 54, serialAt: 39, length: 4 },
];

/** For a system without udev, and spelled as udev would. */
function serialOf(source: string): string | undefined {
  if (!source.startsWith('/') || source.startsWith('//')) return undefined;
  const sector = Buffer.alloc(512);
  withOpenFile(realPath(source), ({ fd, stats }) => {
    if (stats.isBlockDevice() || stats.isFile()) readFully(fd, sector, 0);
  });
  const kind = BOOT_SECTORS.find(({ name, nameAt }) => sector.toString('latin1', nameAt).startsWith(name));
  const digits =
    kind &&
    sector
      .subarray(kind.serialAt, kind.serialAt + kind.length)
      .reverse()
      .toString('hex');
  return digits?.toUpperCase().replace(/^(.{4})(.{4})$/, '$1-$2');
}

function idOf(mount: Mount): string | undefined {
  try {
    if (/^(ext[234]|btrfs|xfs)$/.test(mount.type))
      return process.arch.endsWith('64') ? kernelId(mount) : undefined;
    // The id leaves out the server, since one server goes by several names and addresses.
    if (/^(nfs4?|cifs|smb3)$/.test(mount.type)) return mount.source.replace(/^\/\/[^/]*|^.*?:(?=\/)/, '');
    return udevName('uuid', mount.source) ?? serialOf(mount.source);
  } catch {
    // The device, or the root of the volume, need not be readable.
    return undefined;
  }
}

export function identifyLinuxVolume(path: string): VolumeIdentity {
  const mount = mountOf(path);
  const { mountPoint, source } = mount;
  const isShare = /^\/\/|:\//.test(source);
  const label = isShare ? source : (udevName('label', source) ?? (basename(mountPoint) || mountPoint));
  return { mountPoint, label, id: idOf(mount), type: mount.type };
}

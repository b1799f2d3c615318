// What a Linux file system allows, by its magic number in statfs(2).
import fs from 'node:fs';
import { realPath, systemPath } from './files';
import { mountOf } from './linux-mounts';
import { XATTR_MAX } from './linux-xattrs';
import type { Volume } from './platform';

const UNIX = { keepsHoles: true, keepsHardLinks: true };
const ROOMY: Volume = { names: 'linux', attributeRoom: Infinity, maxValueBytes: XATTR_MAX, ...UNIX };
const LOCAL: Volume = { ...ROOMY, local: true };
const NONE = { attributeRoom: 0, maxValueBytes: 0 };
const WINDOWS: Volume = { ...ROOMY, names: 'windows' };
const EXFAT: Volume = { names: 'windows', ...NONE, keepsSymlinks: false };
export const NTFS_3G: Volume = { ...WINDOWS, hasStreams: true };

export const MAGIC = {
  ext4: 0xef53,
  fat: 0x4d44,
  exfat: 0x2011bab0,
  fuse: 0x65735546,
  hfs: 0x4244,
  hfsplus: 0x482b,
  apfs: 0x42535041,
  ntfs: 0x5346544e,
  ntfs3: 0x7366746e,
};
const NETWORK = { nfs: 0x6969, cifs: 0xff534d42, smb2: 0xfe534d42, v9fs: 0x01021997 };

const VOLUMES = new Map<number, Volume>([
  [0x9123683e /* btrfs */, { ...LOCAL, maxValueBytes: 16_000 }],
  [0x58465342 /* XFS */, LOCAL],
  [0x01021994 /* tmpfs */, LOCAL],
  [0x858458f6 /* ramfs */, { names: 'linux', ...NONE, ...UNIX }],
  [MAGIC.fat, { ...EXFAT, maxFileBytes: 2 ** 32 - 1 }],
  [MAGIC.exfat, EXFAT],
  [MAGIC.ntfs, WINDOWS],
  [MAGIC.ntfs3, WINDOWS],
  [NETWORK.cifs, WINDOWS],
  [NETWORK.smb2, WINDOWS],
  [MAGIC.apfs, { ...ROOMY, names: 'macos' }],
  [MAGIC.hfsplus, { ...ROOMY, names: 'macos', keepsHoles: false }],
  [0x9660 /* ISO 9660 */, { names: 'iso9660', ...NONE }],
]);

function statVolume(folder: string): { type: number; blockSize: number; freeBlocks: number } {
  const { type, bsize, bfree } = fs.statfsSync(systemPath(folder), { bigint: true });
  return { type: Number(BigInt.asUintN(32, type)), blockSize: Number(bsize), freeBlocks: Number(bfree) };
}

export function magicOf(path: string): number {
  return statVolume(path).type;
}

/** FUSE drivers share one magic number. Those that sit on a block device are exFAT's and NTFS's. */
function isWindowsDisk(folder: string): boolean {
  const { type, options } = mountOf(realPath(folder));
  return /^fuse(blk|\.\S*(ntfs|fat))/.test(type) || options.includes('blksize=');
}

export function describeLinuxVolume(folder: string): Volume {
  const { type, blockSize } = statVolume(folder);
  // All of a file's attributes share one block, less its header.
  if (type === MAGIC.ext4) return { ...LOCAL, attributeRoom: blockSize - 36, maxValueBytes: blockSize - 36 };
  if (type === MAGIC.fuse && isWindowsDisk(folder))
    return { ...WINDOWS, keepsHoles: false, keepsHardLinks: false };
  return VOLUMES.get(type) ?? ROOMY;
}

/** A share, or a FUSE driver: each request goes to another program, which may be far away. */
export function isServed(path: string): boolean {
  return [MAGIC.fuse, ...Object.values(NETWORK)].includes(magicOf(path));
}

/** These answer syncfs without asking the disk behind them, so each file needs its own fsync. */
export const ignoresSyncfs = isServed;

/** Those of one volume's folders and files that need an fsync after a syncfs. */
export function missedBySyncfs(paths: readonly [folder: string, ...others: string[]]): string[] {
  if (ignoresSyncfs(paths[0])) return [...paths].reverse();
  // On FAT and exFAT only an fsync empties the drive's own cache.
  return [MAGIC.fat, MAGIC.exfat].includes(magicOf(paths[0])) ? [paths[0]] : [];
}

/** Free bytes on ext4, which otherwise books each block as it is written. Reserving would stop btrfs compressing. */
export function reservableRoom(path: string): number | undefined {
  const { type, blockSize, freeBlocks } = statVolume(path);
  return type === MAGIC.ext4 ? freeBlocks * blockSize : undefined;
}

// The one list of the programs that tests run. The set-up installs them, and tests skip by it.
import { basename } from 'node:path';
import { findProgram } from './project.mjs';

/** @typedef {Record<string, string[]>} Programs Each Debian package, with its programs or files. */

/** @type {Programs} */
const ANYWHERE = {
  git: ['git'],
  perl: ['perl'],
  python3: ['python3'],
  tar: ['tar'],
  unar: ['unar', 'lsar'],
  unzip: ['unzip'],
  zip: ['zip'],
};

/** @type {Programs} */
const ON_UNIX = {
  '7zip': ['7zz'],
  bash: ['bash'],
  bzip2: ['bzip2'],
  coreutils: ['chown', 'dd', 'head', 'mkfifo', 'mv'],
  chromium: ['chromium'],
  dash: ['sh'],
  diffutils: ['diff'],
  ffmpeg: ['ffmpeg'],
  fondu: ['fondu'],
  'freetype2-demos': ['ftdump'],
  genisoimage: ['genisoimage', 'isoinfo'],
  hfsutils: ['hformat', 'hmount', 'hls', 'hcopy', 'hdel', 'hmkdir', 'hattrib', 'hvol'],
  'libarchive-tools': ['bsdtar'],
  'librsvg2-bin': ['rsvg-convert'],
  lsof: ['lsof'],
  icnsutils: ['icns2png', 'png2icns'],
  netpbm: ['macptopbm', 'pbmtomacp', 'ppmtopict'],
  'sndfile-programs': ['sndfile-convert'],
  macutils: ['binhex', 'hexbin'],
  nulib2: ['nulib2'],
  sleuthkit: ['fls', 'icat', 'istat'],
  xorriso: ['xorriso'],
  'xz-utils': ['xz'],
  'opentype-sanitizer': ['ots-sanitize'],
  t1utils: ['t1asm', 't1disasm', 't1unmac'],
  'xfonts-utils': ['bdftopcf'],
};

/**
 * Another system's program of the same name does not count: it takes other options.
 * @type {Programs}
 */
const ON_LINUX = {
  attr: ['getfattr', 'setfattr'],
  coreutils: ['cp', 'sha256sum', 'sync', 'timeout', 'touch', 'truncate'],
  findutils: ['find'],
  parted: ['parted'],
  strace: ['strace'],
  'util-linux': ['blkid', 'findmnt', 'prlimit', 'setpriv', 'unshare'],
  // For the stand-ins of other systems
  gcc: ['cc'],
  'libc6-dev': ['/usr/include/stdlib.h'],
  // File systems, and a file server
  'libfuse3-dev': ['/usr/include/fuse3/fuse.h'],
  mount: ['mount', 'umount', 'losetup'],
  e2fsprogs: ['mkfs.ext4'],
  xfsprogs: ['mkfs.xfs', 'xfs_io'],
  'btrfs-progs': ['mkfs.btrfs'],
  'ntfs-3g': ['mkntfs', 'ntfs-3g'],
  exfatprogs: ['mkfs.exfat'],
  'exfat-fuse': ['mount.exfat-fuse'],
  samba: ['smbd'],
  'samba-vfs-modules': [],
  smbclient: ['smbclient'],
  // A display
  xvfb: ['Xvfb', 'xvfb-run'],
  xauth: ['xauth'],
  'libglib2.0-bin': ['gio'],
};

/**
 * A Linux desktop with a tray, notifications, and another program to drag files from.
 * @type {Programs}
 */
const DESKTOP = {
  dbus: ['dbus-daemon', 'dbus-monitor'],
  dunst: ['dunst', 'dunstctl'],
  'gir1.2-gtk-3.0': [],
  imagemagick: ['import', 'mogrify'],
  openbox: ['openbox'],
  'python3-gi': ['/usr/lib/python3/dist-packages/gi'],
  trayer: ['trayer'],
  'x11-utils': ['xprop'],
  xdotool: ['xdotool'],
};

/**
 * Only for `npm run test:systems`, by the part that needs them.
 * @type {Record<string, Programs>}
 */
export const FOR_OTHER_SYSTEMS = {
  node: {},
  wine: { wine: ['wine', 'wineserver'], wine64: [] },
  windows: { wine: ['wine', 'wineserver'], wine64: [], binutils: ['ld'] },
  chromium: {},
  git: {},
  deb: {
    apt: ['apt-get', 'apt-cache'],
    dpkg: ['dpkg-query'],
    'desktop-file-utils': ['desktop-file-validate'],
    'libc-bin': ['ldd'],
  },
};

/**
 * These are not on the path: `findProgram` gives their place. See hfsprogs.mjs.
 * @type {Programs}
 */
const FETCHED = { hfsprogs: ['fsck.hfs', 'fsck.hfsplus', 'mkfs.hfs', 'mkfs.hfsplus'] };

const programsOf = (/** @type {Programs[]} */ ...lists) =>
  lists.flatMap((list) => Object.values(list).flat());

const ALL = [ANYWHERE, ON_UNIX, ON_LINUX, DESKTOP];
const USABLE =
  process.platform === 'linux' ? [...ALL, FETCHED] : ALL.slice(0, process.platform === 'win32' ? 1 : 2);

export const TEST_PACKAGES = [...new Set(ALL.flatMap((list) => Object.keys(list)))];
export const TEST_PROGRAMS = programsOf(...ALL, FETCHED);
export const DESKTOP_PROGRAMS = ['Xvfb', ...programsOf(DESKTOP)];

/** @param {string} program */
function isUsable(program) {
  const names = [program, basename(program)];
  return programsOf(...USABLE).some((name) => names.includes(name)) && findProgram(program);
}

/**
 * Why a test that runs these must be skipped here, if it must. CI on Linux has no excuse, so there it throws.
 * @param {string[]} programs
 */
export function reasonToSkip(...programs) {
  const missing = programs.filter((program) => !isUsable(program));
  if (missing.length === 0) return undefined;
  const reason = `needs ${missing.join(', ')}${process.platform === 'linux' ? '' : ', as on Linux'}`;
  if (process.env.CI && process.platform === 'linux')
    throw new Error(`CI may not skip a test that ${reason}.`);
  return reason;
}

import { spawnSync } from 'node:child_process';
import { isRoot, run, say, TO_STDERR } from './project.mjs';

/** What the app needs to start. The deb depends on these. */
export const APP_PACKAGES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'libnotify4', 'xdg-utils'];

/** The same on a machine with no desktop, and so no fonts. */
export const ELECTRON_PACKAGES = [...APP_PACKAGES, 'fonts-dejavu-core'];

const BENCH_PEERS = [
  '7zip',
  'attr',
  'hfsutils',
  'imagemagick',
  'libarchive-tools',
  'rclone',
  'rsync',
  'unar',
];
const BENCH_TOOLS = ['gcc', 'libc6-dev', 'libfuse3-dev', 'time', 'xauth', 'xvfb'];
export const BENCH_PACKAGES = [...ELECTRON_PACKAGES, ...BENCH_PEERS, ...BENCH_TOOLS];

/** Undefined on a system without dpkg. */
function installedPackages() {
  const format = '${db:Status-Status} ${Package}, ${Provides}\\n';
  const { status, stdout } = spawnSync('dpkg-query', ['--show', '--showformat', format], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) return undefined;
  const lines = stdout.split('\n').filter((line) => line.startsWith('installed '));
  return new Set(lines.flatMap((line) => line.split(/[, ]+/)));
}

/**
 * Ubuntu 24.04 and Debian 13 added `t64` to the names of many libraries.
 * @param {string} name
 */
function currentName(name) {
  return name.startsWith('lib') && spawnSync('apt-cache', ['show', `${name}t64`]).status === 0
    ? `${name}t64`
    : name;
}

/**
 * As root, installs those that are missing. Otherwise prints the command that does.
 * @param {string[]} names
 */
export function ensureDebianPackages(names) {
  const installed = installedPackages();
  const missing = installed ? names.filter((name) => !installed.has(name)) : [];
  if (missing.length === 0) return;
  const install = () => ['install', '--yes', '--no-install-recommends', ...missing.map(currentName)];
  if (isRoot) {
    say(`installing ${missing.join(' ')}…`);
    const options = { stdio: TO_STDERR, env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
    run('apt-get', ['-qq', 'update'], options);
    if (run('apt-get', ['-qq', ...install()], options) === 0) return;
  }
  say(`some packages are missing. To install them:\n\n  sudo apt-get ${install().join(' ')}\n`);
}

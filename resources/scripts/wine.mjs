// Node for Windows, under Wine. Wine has no streams, so its drives are like FAT.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { installNode } from './other-nodes.mjs';
import { binOf, root, run, stop } from './project.mjs';
import { cache, cachedPackage } from './registry-cache.mjs';

export const WINE = {
  WINEPREFIX: join(cache, 'wine'),
  WINEDEBUG: '-all',
  // Otherwise a new prefix offers to download the first two, and a crash waits in the debugger.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winedbg.exe=',
  TZ: 'UTC',
  LC_ALL: 'C.UTF-8',
};
export const DRIVE = join(WINE.WINEPREFIX, 'drive_c');
const env = { ...process.env, ...WINE };

export const windowsNode = () => installNode('win-64', join(cache, 'windows-node'));

export function startWine() {
  fs.mkdirSync(WINE.WINEPREFIX, { recursive: true });
  // Node refuses to start on Windows 7, which is Wine's default.
  if (run('wine', ['winecfg', '/v', 'win10'], { env, stdio: 'ignore' }) !== 0) stop('Wine could not start.');
}

export const stopWine = () => void run('wineserver', ['--kill'], { env });

/** The packages that hold each dependency's code for Windows. */
const BINARIES = { koffi: '@koromix/koffi-win32-x64', rolldown: '@rolldown/binding-win32-x64-msvc' };

/**
 * @param {keyof typeof BINARIES} dependency
 * @param {string} modules A `node_modules` folder.
 */
export function installBinary(dependency, modules) {
  const { version } = JSON.parse(
    fs.readFileSync(join(root, 'node_modules', dependency, 'package.json'), 'utf8'),
  );
  const name = BINARIES[dependency];
  fs.cpSync(cachedPackage(name, version), join(modules, name), { recursive: true });
}

/** Rolldown asks for random bytes from a library that Wine 8 lacks. An older call does the same. */
function addRandomBytes() {
  const library = join(DRIVE, 'windows/system32/bcryptprimitives.dll');
  if (fs.existsSync(library)) return;
  const exports = join(dirname(library), 'bcryptprimitives.def');
  fs.writeFileSync(exports, 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  if (run('ld', ['-m', 'i386pep', '--shared', '-e', '0', '-o', library, exports]) !== 0)
    stop('the library for Wine could not be linked.');
}

/**
 * Builds and runs vitest as `npm test` does on Windows, and returns the exit status.
 * @param {string[]} args
 */
export function vitestUnderWine(args) {
  startWine();
  addRandomBytes();
  installBinary('koffi', join(DRIVE, 'modules'));
  installBinary('rolldown', join(DRIVE, 'modules'));
  // Node under Wine cannot write to a pipe.
  const log = join(DRIVE, 'vitest.log');
  const output = fs.openSync(log, 'w');
  const status = run('wine', [windowsNode(), `Z:${binOf('vitest')}`, 'run', ...args], {
    env: { ...env, NODE_PATH: String.raw`C:\modules` },
    stdio: ['ignore', output, output],
  });
  fs.closeSync(output);
  stopWine();
  process.stdout.write(fs.readFileSync(log));
  return status;
}

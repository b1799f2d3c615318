// What every script needs. Nothing here imports a dependency, since it runs before they are installed.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants, homedir } from 'node:os';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { fileURLToPath } from 'node:url';

export const root = resolve(fileURLToPath(new URL('../..', import.meta.url)));

/** @type {{ name: string, version: string, description: string, author: string, bin: { twofork: string }, dependencies: Record<string, string> }} */
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const isRoot = process.getuid?.() === 0;

/** Chromium refuses to start as root with its sandbox on. */
export const SANDBOX_SWITCHES = isRoot ? ['--no-sandbox'] : [];

/** Standard output belongs to the command that the user asked for, so set-up prints to standard error. */
export const TO_STDERR = /** @type {import('node:child_process').StdioOptions} */ (['ignore', 2, 2]);

/** @param {string} message */
export function say(message) {
  console.error(`twofork: ${message}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function stop(message) {
  say(message);
  process.exit(1);
}

export const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'twofork');

/** As it was at the start: some tests take programs off the path to see what Twofork then says. */
const PATH = [...(process.env.PATH ?? '').split(delimiter), join(cache, 'hfsprogs', 'sbin')];

/** @param {string} program A name or a path. */
export function findProgram(program) {
  const file = process.platform === 'win32' ? `${program}.exe` : program;
  return (isAbsolute(program) ? [program] : PATH.map((folder) => join(folder, file))).find((path) =>
    existsSync(path),
  );
}

/**
 * Runs a program in the project's folder and returns its exit status, as a shell would report it.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  const { status, signal, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (signal) return 128 + constants.signals[signal];
  return status ?? stop(`${command} could not be started: ${error?.message}`);
}

/**
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function npm(args, options) {
  // On Windows npm is a batch file, which cannot be started without a shell.
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? run(process.execPath, [script, ...args], options)
    : run('npm', args, { shell: process.platform === 'win32', ...options });
}

/**
 * Lets a program take over: it gets this process's signals, and its exit status becomes this one's.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 */
export function handOver(command, args, options) {
  const child = spawn(command, args, { stdio: 'inherit', ...options });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    // A terminal sends Ctrl-C to the child as well, and a second one would mean "stop at once".
    process.on(signal, () => (signal === 'SIGINT' && isatty(2)) || child.kill(signal));
  }
  child.on('error', (error) => stop(`${command} could not be started: ${error.message}`));
  child.on('exit', (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
}

/**
 * The script behind a dependency's command, to be run by Node on any system.
 * @param {string} name
 * @param {string} [command]
 */
export function binOf(name, command = name) {
  const folder = join(root, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, bin[command]);
}

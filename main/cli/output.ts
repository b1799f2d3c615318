import fs from 'node:fs';
import type { Failure } from '../../shared/model/errors';
import { jsonLine } from '../../shared/model/json-line';
import { printable } from '../../shared/model/text';
import { toFailure } from '../engine/failure';
import { statIfReachable } from '../platform/files';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** On these, a command finishes or takes back the item at work before it exits. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Waits for a job, which those signals cancel meanwhile. */
export async function untilStopped<Summary>(job: {
  done: Promise<Summary>;
  cancel(): void;
}): Promise<Summary> {
  for (const signal of STOP_SIGNALS) process.on(signal, job.cancel);
  try {
    return await job.done;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, job.cancel);
  }
}

const STANDARD = { stdout: 1, stderr: 2 } as const;

/**
 * How many more bytes may go straight to each descriptor. Node's streams are slow to load, but only they
 * let a job go on while its reader stalls, and only they spell text for a Windows console.
 */
const DIRECT_BYTES = process.platform === 'win32' ? 0 : 4096;
const directRoom = { stdout: DIRECT_BYTES, stderr: DIRECT_BYTES };

const ignore = (): void => {};

function writeDirectly(to: keyof typeof STANDARD, bytes: Buffer): number {
  try {
    return bytes.length <= directRoom[to] ? fs.writeSync(STANDARD[to], bytes) : 0;
  } catch {
    // The stream waits for a full pipe, and hears of a closed one.
    return 0;
  }
}

/** A reader that has gone, as `head` does, must not stop a conversion half-way. */
export function write(to: keyof typeof STANDARD, text: string): void {
  const bytes = Buffer.from(text);
  const written = writeDirectly(to, bytes);
  directRoom[to] = written === bytes.length ? directRoom[to] - written : 0;
  if (written === bytes.length) return;
  const stream = process[to];
  // A worker adds a listener of its own, which throws the error again if it is the only one.
  if (!stream.listeners('error').includes(ignore)) stream.on('error', ignore);
  stream.write(bytes.subarray(written));
}

function mayBeTerminal(): boolean {
  if (process.platform === 'win32') return true;
  const stats = fs.fstatSync(STANDARD.stderr);
  return stats.isCharacterDevice() && stats.rdev !== statIfReachable('/dev/null')?.rdev;
}

/** How many characters fit a line of the terminal that errors go to. Undefined for a pipe or a file. */
export function terminalWidth(): number | undefined {
  return mayBeTerminal() && process.stderr.isTTY ? process.stderr.columns || 80 : undefined;
}

/** The caller passes text from files through `printable`. */
export function printLine(text: string): void {
  write('stdout', `${text}\n`);
}

export function printError(text: string): void {
  write('stderr', `${text}\n`);
}

export function failureLine(path: string, { message, advice }: Failure): string {
  return `twofork: ${shownPath(path)}: ${printable(`${message} ${advice}`)}`;
}

/** For a fault that belongs to no one file. */
export function printFailure(error: unknown): void {
  const { message, advice } = toFailure(error);
  printError(`twofork: ${printable(`${message} ${advice}`)}`);
}

export { jsonLine };

export function printJson(value: unknown): void {
  printLine(jsonLine(value));
}

/** Relative to the current folder where it lies inside it. */
export function shownPath(path: string): string {
  const here = process.cwd() + (process.platform === 'win32' ? '\\' : '/');
  return printable(path.startsWith(here) ? path.slice(here.length) : path);
}

function shellWord(path: string): string {
  const shown = (path === process.cwd() ? '.' : shownPath(path)).replace(/^-/, './-');
  if (process.platform === 'win32') return /^[\w.:\\/-]+$/.test(shown) ? shown : `"${shown}"`;
  return /^[\w.,@+/-]+$/.test(shown) ? shown : `'${shown.replaceAll("'", `'\\''`)}'`;
}

/** Paths as they have to be typed, for a command that is suggested. */
export function shellWords(paths: readonly string[]): string {
  return paths.length > 3 ? 'PATH...' : paths.map(shellWord).join(' ');
}

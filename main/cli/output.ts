import fs from 'node:fs';
import { printable } from '../../shared/model/text';
import { toFailure } from '../engine/failure';
import { errorCode, statIfReachable } from '../platform/files';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** On these, a command finishes or takes back the item at work before it exits. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const STANDARD = { stdout: 1, stderr: 2 } as const;
const FULL_PIPE_WAIT_MS = 2;

function writeToStream(stream: NodeJS.WriteStream, text: string): void {
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  stream.write(text);
}

/**
 * Node's streams are slow to load, and only a Windows console needs them.
 * A reader that has gone, as `head` does, must not stop a conversion half-way.
 */
export function write(to: keyof typeof STANDARD, text: string): void {
  if (process.platform === 'win32') return writeToStream(process[to], text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(STANDARD[to], bytes, done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
    }
  }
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

/** For a fault that belongs to no one file. */
export function printFailure(error: unknown): void {
  const { message, advice } = toFailure(error);
  printError(`twofork: ${printable(`${message} ${advice}`)}`);
}

/** JSON leaves these as they are, and a terminal would act on them. */
const UNESCAPED_CONTROLS = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

export function jsonLine(value: unknown): string {
  return JSON.stringify(value).replace(
    UNESCAPED_CONTROLS,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function printJson(value: unknown): void {
  printLine(jsonLine(value));
}

/** Relative to the current folder where it lies inside it. */
export function shownPath(path: string): string {
  const here = process.cwd() + (process.platform === 'win32' ? '\\' : '/');
  return printable(path.startsWith(here) ? path.slice(here.length) : path);
}

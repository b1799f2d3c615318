import { printable } from '../../shared/model/text';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** On these, a command finishes or takes back the item at work before it exits. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A reader that has gone, as `head` does, must not stop a conversion half-way. */
function write(stream: NodeJS.WriteStream, text: string): void {
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  stream.write(text);
}

/** The caller passes text from files through `printable`. */
export function printLine(text: string): void {
  write(process.stdout, `${text}\n`);
}

export function printError(text: string): void {
  write(process.stderr, `${text}\n`);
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

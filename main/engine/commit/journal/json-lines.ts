// Files of JSON lines that a crash may have torn, or filled in part with zeros.
import fs from 'node:fs';
import { statIfPresent, systemPath } from '../../../platform/files';

const LINE_BREAK = 0x0a;

/** With a break on both sides, so that damage to the lines around it does not spread to it. */
export function asLine(record: object): string {
  return `\n${JSON.stringify(record)}\n`;
}

/** The objects that are whole. None for a file that is missing. */
export function* readLines(path: string): Generator<object> {
  if (!statIfPresent(path)?.isFile()) return;
  const bytes = fs.readFileSync(systemPath(path));
  // What was written and never flushed comes back as zeros, in place of its line breaks too.
  for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at)) bytes[at] = LINE_BREAK;
  for (let start = 0, end: number; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(LINE_BREAK, start);
    if (end < 0) end = bytes.length;
    if (bytes[start] !== 0x7b) continue;
    let record: object;
    try {
      record = JSON.parse(bytes.toString('utf8', start, end));
    } catch {
      continue;
    }
    yield record;
  }
}

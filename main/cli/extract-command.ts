import fs from 'node:fs';
import type { Writable } from 'node:stream';
import { printableLines } from '../../shared/details/wording';
import { type ByteRange, chunksOf, readBytes } from '../../shared/model/bytes';
import { counted, decodeStrictUtf8, printable } from '../../shared/model/text';
import { type Extraction, openExtraction, saveExtraction, type Wanted } from '../engine/extract';
import { toFailure } from '../engine/failure';
import type { ReadSettings } from '../engine/scan/scan';
import { errorCode, systemPath } from '../platform/files';
import { EXIT, failureLine, printError, printJson, printLine, shownPath } from './output';

interface ExtractOptions extends ReadSettings {
  out?: string;
  salvage?: boolean;
  json: boolean;
}

const LONGEST_TEXT = 1024 * 1024;
const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/;

/** Undefined for binary. Many attributes end their text with a NUL. */
function textOf(bytes: ByteRange): string | undefined {
  const text =
    bytes.length <= LONGEST_TEXT ? decodeStrictUtf8(readBytes(bytes))?.replace(/\0$/, '') : undefined;
  return text === undefined || CONTROLS.test(text) ? undefined : printableLines(text).replace(/\n$/, '');
}

function showOnTerminal(bytes: ByteRange): number {
  const text = textOf(bytes);
  if (text === undefined) {
    const size = counted(bytes.length, 'byte');
    printError(`twofork: That is binary (${size}), so it is not printed. Add --out FILE, or use a pipe.`);
    return EXIT.usage;
  }
  printLine(text);
  return EXIT.done;
}

/** Waits for each chunk to be taken, since the next is read into the same buffer. */
async function pipeTo(stream: Writable, bytes: ByteRange): Promise<void> {
  // The write's own callback hears of the error too.
  stream.on('error', () => {});
  try {
    for (const chunk of chunksOf(bytes)) {
      await new Promise<void>((resolve, reject) =>
        stream.write(chunk, (error) => (error ? reject(error) : resolve())),
      );
    }
  } catch (error) {
    // A reader such as `head` may want only the start.
    if (errorCode(error) !== 'EPIPE') throw error;
  }
}

/** As `--out >(sha256sum)` names. */
function isPipe(path: string): boolean {
  return fs.statSync(systemPath(path), { throwIfNoEntry: false })?.isFIFO() === true;
}

async function deliver(extraction: Extraction, { out, json }: ExtractOptions): Promise<number> {
  const { source, bytes, notices } = extraction;
  if (!json) for (const { message } of notices) printError(printable(message));
  if (out === undefined) {
    if (process.stdout.isTTY) return showOnTerminal(bytes);
    await pipeTo(process.stdout, bytes);
    return EXIT.done;
  }
  if (isPipe(out)) {
    const pipe = fs.createWriteStream(systemPath(out));
    await pipeTo(pipe, bytes).finally(() => pipe.end());
  } else saveExtraction(extraction, out);
  if (json) printJson({ type: 'summary', source, out, bytes: bytes.length, notices });
  else printError(`Wrote ${counted(bytes.length, 'byte')} to ${shownPath(out)}.`);
  return EXIT.done;
}

export async function runExtract(path: string, wanted: Wanted, options: ExtractOptions): Promise<number> {
  let extraction: Extraction | undefined;
  try {
    extraction = await openExtraction(path, wanted, options);
    return await deliver(extraction, options);
  } catch (fault) {
    const error = toFailure(fault);
    if (options.json) printJson({ type: 'summary', source: path, error });
    else printError(failureLine(path, error));
    return EXIT.failed;
  } finally {
    extraction?.close();
  }
}

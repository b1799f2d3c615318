// Text files of any length, written and read a piece at a time.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { TwoforkError } from '../../../shared/model/errors';
import { decodeRawName, encodeRawName, NOT_ASCII } from '../../../shared/model/text';
import { platform } from '../../platform/current';
import {
  close,
  createNew,
  removeIfPresent,
  statIfPresent,
  systemPath,
  writeFully,
} from '../../platform/files';
import { asError, failureWhile } from '../failure';
import { temporaryIn } from '../own-files';
import { sha256OfFile } from '../scan/fingerprint';

export type Write = (text: string) => void;

const BUFFERED_CHARACTERS = 64 * 1024;

/** Makes the file, which must not exist, and flushes it. */
export async function fillFile<Result>(
  path: string,
  fill: (write: Write) => Promise<Result> | Result,
): Promise<Result> {
  const file = createNew(path, 0o666);
  let buffered = '';
  const flush = (): void => {
    writeFully(file.fd, encodeRawName(buffered));
    buffered = '';
  };
  try {
    const result = await fill((text) => {
      if ((buffered += text).length >= BUFFERED_CHARACTERS) flush();
    });
    flush();
    fs.fsyncSync(file.fd);
    return result;
  } finally {
    close(file);
  }
}

/** The file gets its name once it is whole. One that has the name already must have the same bytes. */
export async function writeNewFile<Result>(
  path: string,
  fill: (write: Write) => Promise<Result>,
): Promise<Result> {
  const temporary = temporaryIn(dirname(path));
  const inTheWay = new TwoforkError(
    'in-the-way',
    `"${path}" exists already, with other content.`,
    'Choose another name, or move it away.',
  );
  try {
    if (statIfPresent(path)?.isFile() === false) throw inTheWay;
    const result = await fillFile(temporary, fill);
    if (!statIfPresent(path)) platform().renameWithoutReplacing(temporary, path);
    else if (sha256OfFile({ path }) !== sha256OfFile({ path: temporary })) throw inTheWay;
    return result;
  } catch (error) {
    throw asError(failureWhile(`write "${path}"`, error));
  } finally {
    removeIfPresent(temporary);
  }
}

/** Without their endings, of whichever system, and without a byte order mark or empty lines. A path in one need not be UTF-8. */
export async function* linesOf(path: string): AsyncGenerator<string, void> {
  const input = fs.createReadStream(systemPath(path), 'latin1');
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity }))
      if (line.trim() !== '')
        yield NOT_ASCII.test(line) ? decodeRawName(Buffer.from(line, 'latin1')).replace(/^\ufeff/, '') : line;
  } finally {
    input.destroy();
  }
}

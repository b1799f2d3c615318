import { createHash } from 'node:crypto';
import type { Encoded } from '../../../../shared/formats/apple-file/encode';
import { chunksOf, NO_BYTES } from '../../../../shared/model/bytes';
import { finderInfoOf } from '../../../../shared/model/file-info';
import type { MacFile } from '../../../../shared/model/mac-file';
import { UNNAMED } from '../../../../shared/naming/rule-set';
import type { AppleFileOutput } from '../../shown-metadata';
import { appleSingleFor } from '../../layouts/single/encode';
import { fullHeaderFor } from '../../layouts/double/encode';
import type { FileWrapper, WrapOptions } from '../wrapper';
import { CRLF, mailDate, parameter, unstructured } from './headers';
import { mediaTypeOf } from './media-type';

/** Base64 has no underscore or dash, so no content can match. It is fixed, so that a second run writes the same bytes. */
const BOUNDARY = '=_twofork-appledouble';
const LINE_LENGTH = 76;
const LINE_BYTES = (LINE_LENGTH / 4) * 3;

/** Years that a reader parses as they are written, and that ext4 can give to the unpacked file. */
const [EARLIEST, LATEST] = [Date.UTC(1902, 0), Date.UTC(2400, 0)];

/** The time that the mail states. If that is not the file's, the carrier has the true one. */
function partTime({ modifiedMs }: MacFile): number {
  return Math.min(Math.max(modifiedMs, EARLIEST), LATEST);
}

/** What a mail program may safely save the part as. Where it differs, the carrier has the true name. */
function partName({ name }: MacFile): string {
  return name.replace(/[\0-\x1f\x7f/\\\p{Surrogate}]/gu, '_').trim() || UNNAMED;
}

/** RFC 1740: a file with no data fork must go as AppleSingle, and any other as AppleDouble. */
export function appleFileFor(file: MacFile, { carry }: WrapOptions): AppleFileOutput {
  const placement = { name: partName(file), modifiedMs: partTime(file) };
  return (file.dataFork.length === 0 ? appleSingleFor : fullHeaderFor)(file, { carry }, placement);
}

function base64Lines(bytes: Buffer): Buffer {
  const text = bytes.toString('base64');
  const lines: string[] = [];
  for (let at = 0; at < text.length; at += LINE_LENGTH) lines.push(text.slice(at, at + LINE_LENGTH), CRLF);
  return Buffer.from(lines.join(''), 'latin1');
}

function* part(headers: string[], content: Encoded): Generator<Uint8Array> {
  const digest = createHash('md5');
  for (const range of content) {
    for (const chunk of chunksOf(range)) {
      digest.update(chunk);
      // Gives the engine its chance to pause or cancel.
      yield NO_BYTES;
    }
  }
  const lines = [...headers, 'Content-Transfer-Encoding: base64', `Content-MD5: ${digest.digest('base64')}`];
  yield Buffer.from([...lines, '', ''].join(CRLF));
  let pending = Buffer.alloc(0);
  for (const range of content) {
    for (const chunk of chunksOf(range)) {
      const bytes = Buffer.concat([pending, chunk]);
      const whole = bytes.length - (bytes.length % LINE_BYTES);
      yield base64Lines(bytes.subarray(0, whole));
      pending = bytes.subarray(whole);
    }
  }
  yield base64Lines(pending);
}

export function* encodeMail(file: MacFile, options: WrapOptions): Generator<Uint8Array> {
  const { encoded } = appleFileFor(file, options);
  const name = partName(file);
  const date = mailDate(partTime(file));
  const message = ['MIME-Version: 1.0', `Date: ${date}`, `Subject: ${unstructured(name)}`];
  const attachment = `Content-Disposition: attachment${parameter('filename', name)};${CRLF} modification-date="${date}"`;
  if (file.dataFork.length === 0) {
    yield* part(
      [...message, `Content-Type: application/applefile${parameter('name', name)}`, attachment],
      encoded,
    );
    return;
  }
  const multipart = `Content-Type: multipart/appledouble; boundary="${BOUNDARY}"${parameter('name', name)}`;
  yield Buffer.from([...message, multipart, '', `--${BOUNDARY}`, ''].join(CRLF));
  // A mail program that knows nothing of Macs then saves the header beside the data, not over it.
  yield* part([`Content-Type: application/applefile${parameter('name', `%${name}`)}`], encoded);
  yield Buffer.from(`--${BOUNDARY}${CRLF}`);
  const type = mediaTypeOf(name, finderInfoOf(file));
  yield* part([`Content-Type: ${type}${parameter('name', name)}`, attachment], [file.dataFork]);
  yield Buffer.from(`--${BOUNDARY}--${CRLF}`);
}

export const wrapper: FileWrapper = {
  project: (file, options) => appleFileFor(file, options).readsBackAs,
  encode: encodeMail,
};

import type { ByteRange } from '../../../../shared/model/bytes';
import { byteAt, textAt } from '../buffers';
import { tidyStart, type WrongSpaces } from '../saved-text';

export { textAt };

const WINDOW = 256 * 1024;
/** Room for a content type that straddles two windows. */
const OVERLAP = 2048;
const LOOK_BACK = 1024;

const FIRST_LINE = /^(From \S|[!-9;-~]{1,76}:)/;
const HEADER_LINE = /^([ \t]|[!-9;-~]+:)/;
/** One of the Mac's own types, or any type that has a type code or creator other than 0 among its parameters. */
const MAC_TYPE =
  /^content-type:(\s{0,80}(multipart\/appledouble|application\/(applefile|mac-binhex40))|(.|[\r\n]{1,2}[ \t]){1,400}?x-mac-(type|creator)="?0*[^\s";0])/gim;
const NESTING_TYPE = /^content-type:\s{0,80}(multipart|message)\//im;

/** Whether the line at `position` is a header of a part or of an enclosed message, and not prose. */
function isAmongHeaders(content: ByteRange, position: number): boolean {
  const start = Math.max(0, position - LOOK_BACK);
  const wholeLines = textAt(content, start, position - start)
    .split(/\r\n|\r|\n/)
    .slice(1, -1);
  for (const line of wholeLines.reverse()) {
    if (line.startsWith('--') || /^(mime-version|from|subject|date):/i.test(line)) return true;
    if (!HEADER_LINE.test(line)) return false;
  }
  return wholeLines.length > 0;
}

function hasMacPart(content: ByteRange): boolean {
  for (let position = 0; position < content.length; position += WINDOW) {
    const text = textAt(content, position, WINDOW + OVERLAP);
    for (const { index } of text.matchAll(MAC_TYPE)) {
      if (isAmongHeaders(content, position + index)) return true;
    }
  }
  return false;
}

/** A message, or a mailbox of them, with at least one Mac part. Other mail is an ordinary file. */
export function isMacMail(content: ByteRange): boolean {
  if (!FIRST_LINE.test(textAt(content, 0, 80))) return false;
  const [headers = ''] = textAt(content, 0, WINDOW).split(/\r\n\r\n|\n\n|\r\r/, 1);
  if (headers.includes('\0')) return false;
  if (headers.search(MAC_TYPE) >= 0) return true;
  return (headers.startsWith('From ') || NESTING_TYPE.test(headers)) && hasMacPart(content);
}

/** Only MIME's own syntax counts, since the text of a mail may hold no-break spaces on purpose. */
const WRONG_SPACE =
  /(?:^(?:content-[\w-]+|mime-version):|;[\r\n]*(?=[\xc2\xa0]+(?:boundary|(?:file)?name|charset)\b))(\xc2?\xa0)/im;

export const mailSpaces: WrongSpaces = (start) => {
  const space = start.includes('\0') ? undefined : WRONG_SPACE.exec(start)?.[1];
  return space === undefined ? undefined : new RegExp(space, 'g');
};

const PAGE = 4096;
/** Settings and logs start as a mail does, with a word and a colon. */
const MAIL_HEADER =
  /^(from\b|(received|return-path|to|date|subject|message-id|mime-version|content-type):)/im;
/** How much is searched of a mail that has to be tidied first. */
const TIDIED_SEARCH = 16 * 1024 * 1024;

const COLON = 0x3a;
const LONGEST_NAME = 76;

/** With a header's name and its colon, or a mailbox's "From". */
function mayStartMail(page: ByteRange): boolean {
  for (let at = 0; at <= LONGEST_NAME; at++) {
    const byte = byteAt(page, at);
    if (byte === COLON) return true;
    if (byte <= 0x20 || byte > 0x7e) return at === 'From'.length && textAt(page, 0, at) === 'From';
  }
  return false;
}

/** The same, however it was saved. */
export function isSavedMacMail(content: ByteRange): boolean {
  const page = tidyStart(content, PAGE);
  if (!mayStartMail(page) || !MAIL_HEADER.test(textAt(page, 0, PAGE))) return false;
  return isMacMail(tidyStart(content, TIDIED_SEARCH, mailSpaces));
}

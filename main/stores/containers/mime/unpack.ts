import { findBytes } from '../../../../shared/formats/binhex/find-bytes';
import { asciiBytes, type ByteRange, sliceRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { spoolBinHex } from '../binhex';
import { textAt } from '../buffers';
import type { Member } from '../container';
import { CONTAINER_LIMITS } from '../limits';
import { type Spool, withContent } from '../spool';
import { unreadable } from '../unreadable';
import { APPLEFILE, Attachments } from './attachments';
import { hasDescribedPart, hasUnkeptText, withEnvelope } from './envelope';
import { Framing } from './framing';
import { type MailNode, messageOf, type Part, readParts } from './parts';
import { isMacMail } from './recognise';

const FROM = asciiBytes('From ');
/** The line that starts each message of a mailbox, with the line end before it. */
const SEPARATOR = /^[\r\n]From \S+ +\w{3} \w{3} +\d+ \d\d:\d\d/;

function* messagesOf(content: ByteRange): Generator<ByteRange> {
  let start = 0;
  if (textAt(content, 0, FROM.length) === 'From ') {
    for (let at = 0; (at = findBytes(content, FROM, at + 1)) >= 0;) {
      if (!SEPARATOR.test(textAt(content, at - 1, 400))) continue;
      yield sliceRange(content, start, at - start);
      start = at;
    }
  }
  yield sliceRange(content, start);
}

/** The two parts of a multipart/appledouble together, and every other part alone. */
function grouped(parts: Part[]): Part[][] {
  const groups = new Map<MailNode, Part[]>();
  for (const part of parts) {
    const parent = part.node.parentNode;
    const key = parent && parent.contentType === 'multipart/appledouble' ? parent : part.node;
    const group = groups.get(key);
    if (group) group.push(part);
    else groups.set(key, [part]);
  }
  return [...groups.values()];
}

async function addAlone(part: Part, found: Attachments, spool: Spool, depth: number): Promise<void> {
  const { contentType } = part.node;
  if (contentType === APPLEFILE) return found.addApplefile(part);
  const before = found.members.length;
  if (contentType === 'application/mac-binhex40') {
    const members = await withContent(part.content.path, (text) => spoolBinHex(text, spool));
    for (const member of members) found.addDecoded(member);
    if (members.length === 0)
      part.damage.push({ message: 'the mail part holds no BinHex text with a whole header' });
  } else if (contentType === 'message/rfc822') {
    await withContent(part.content.path, async (message) => {
      if (isMacMail(message)) await addMessage(message, found, spool, depth + 1);
    });
  }
  if (found.members.length === before) await found.addPlain(part);
  else found.members.at(-1)?.damage?.push(...part.damage);
}

async function addMessage(
  message: ByteRange,
  found: Attachments,
  spool: Spool,
  depth: number,
): Promise<void> {
  if (depth > CONTAINER_LIMITS.mailDepth) {
    throw new TwoforkError('limit', `It encloses messages more than ${CONTAINER_LIMITS.mailDepth} deep.`);
  }
  const framing = new Framing();
  const asSent = await readParts(message, spool, framing);
  const parts = await withEnvelope(asSent, spool);
  const before = found.members.length;
  for (const group of grouped(parts)) {
    const header = group.find(({ node }) => node.contentType === APPLEFILE);
    const data = group.find((part) => part !== header);
    if (header && data && group.length === 2) await found.addPair(header, data);
    else for (const part of group) await addAlone(part, found, spool, depth);
  }
  const names = new Set(found.members.slice(before).flatMap(({ segments }) => segments));
  found.amidText ||= framing.holdsText || hasDescribedPart(asSent, names);
  if (parts[0] && hasUnkeptText(messageOf(parts[0].node), names)) found.amidText = true;
}

export async function unpackMail(content: ByteRange, spool: Spool): Promise<Member[]> {
  const found = new Attachments(spool);
  for (const message of messagesOf(content)) await addMessage(message, found, spool, 0);
  if (found.members.length === 0) throw unreadable('The mail has no parts to read.');
  return found.amidText ? found.members.map((member) => ({ ...member, amidText: true })) : found.members;
}

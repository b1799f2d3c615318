import { findBytes } from '../../../../shared/formats/binhex/find-bytes';
import { asciiBytes, type ByteRange, sliceRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { listBinHex } from '../binhex/read';
import { textAt } from '../buffers';
import { CONTAINER_LIMITS } from '../limits';
import type { ContainerSource, Decoding, Extra, Listing } from '../listing';
import { withTidyText } from '../saved-text';
import { unreadable } from '../unreadable';
import { APPLEFILE, Attachments } from './attachments';
import { hasDescribedPart, hasUnkeptText, withEnvelope } from './envelope';
import { Framing } from './framing';
import { type MailNode, messageOf, type Part, readParts } from './parts';
import { isMacMail, mailSpaces } from './recognise';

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

async function addAlone(part: Part, found: Attachments, source: Decoding, depth: number): Promise<void> {
  const { contentType } = part.node;
  if (contentType === APPLEFILE) return found.addApplefile(part);
  const before = found.members.length;
  if (contentType === 'application/mac-binhex40') {
    const name = part.node.filename || source.name;
    const { members, extras } = await part.content.read((content) =>
      listBinHex({ ...source, name, content }),
    );
    if (extras?.includes('text')) found.amidText = true;
    for (const member of members) found.addDecoded(member);
    if (members.length === 0)
      part.damage.push({ message: 'the mail part holds no BinHex text with a whole header' });
  } else if (contentType === 'message/rfc822') {
    await part.content.read(async (message) => {
      if (isMacMail(message)) await addMessage(message, found, source, depth + 1);
    });
  }
  if (found.members.length === before) await found.addPlain(part);
  else found.members.at(-1)?.damage?.push(...part.damage);
}

async function addMessage(
  message: ByteRange,
  found: Attachments,
  source: Decoding,
  depth: number,
): Promise<void> {
  if (depth > CONTAINER_LIMITS.mailDepth) {
    throw new TwoforkError('limit', `It encloses messages more than ${CONTAINER_LIMITS.mailDepth} deep.`);
  }
  const framing = new Framing();
  const asSent = await readParts(message, source, framing);
  const parts = await withEnvelope(asSent, source);
  const before = found.members.length;
  for (const group of grouped(parts)) {
    const header = group.find(({ node }) => node.contentType === APPLEFILE);
    const data = group.find((part) => part !== header);
    if (header && data && group.length === 2) await found.addPair(header, data);
    else for (const part of group) await addAlone(part, found, source, depth);
  }
  const names = new Set(found.members.slice(before).flatMap(({ segments }) => segments));
  found.amidText ||= framing.holdsText || hasDescribedPart(asSent, names);
  if (parts[0] && hasUnkeptText(messageOf(parts[0].node), names)) found.amidText = true;
}

export function list(source: ContainerSource): Promise<Listing> {
  return withTidyText(source, mailSpaces, async (text) => {
    const found = new Attachments(source);
    for (const message of messagesOf(text)) await addMessage(message, found, source, 0);
    if (found.members.length === 0) throw unreadable('The mail has no parts to read.');
    const extras: Extra[] = found.amidText ? ['text'] : [];
    return { members: found.members, extras };
  });
}

import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { type MimeNode, Splitter, type SplitterChunk } from '@zone-eu/mailsplit';
import { type ByteRange, readHead } from '../../../../shared/model/bytes';
import { type Damage, TwoforkError } from '../../../../shared/model/errors';
import { counted } from '../../../../shared/model/text';
import { errorCode } from '../../../platform/files';
import { Feed } from '../feed';
import { CONTAINER_LIMITS } from '../limits';
import type { Decoded, Decoding } from '../listing';
import { unreadable } from '../unreadable';
import { Framing } from './framing';

export type MailNode = Pick<MimeNode, 'contentType' | 'filename' | 'headers' | 'parentNode' | 'encoding'>;

/** A part that is not a multipart, decoded. */
export interface Part {
  node: MailNode;
  content: Decoded;
  damage: Damage[];
}

const CHUNK_LENGTH = 256 * 1024;
/** The longest line that mail allows, with its line end. */
const LONGEST_LINE = 1000;
const KNOWN_ENCODINGS = ['', '7bit', '8bit', 'binary', 'base64', 'quoted-printable'];
const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];

export function headerOf(node: MailNode, key: string): string {
  return node.headers ? node.headers.getFirst(key) : '';
}

export function messageOf(node: MailNode): MailNode {
  return node.parentNode ? messageOf(node.parentNode) : node;
}

/** Fresh buffers, because the splitter keeps them. Mail saved on a classic Mac ends its lines in CR alone. */
function* chunksForSplitter(message: ByteRange): Generator<Uint8Array> {
  const head = readHead(message, LONGEST_LINE);
  const isClassic = head.includes(CARRIAGE_RETURN) && !head.includes(LINE_FEED);
  for (let position = 0; position < message.length; position += CHUNK_LENGTH) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_LENGTH, message.length - position));
    message.readInto(chunk, position);
    yield isClassic ? chunk.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte)) : chunk;
  }
}

function startPart(
  node: MailNode & Pick<MimeNode, 'getDecoder'>,
  source: Decoding,
): { feed: Feed; finish(): Promise<Part> } {
  const content = source.scratch.create();
  const statedDigest = headerOf(node, 'content-md5').trim();
  // The digest of unencoded text depends on its line ends, which saving a message changes.
  const digest =
    node.encoding === 'base64' && /^[\w+/]{22}==$/.test(statedDigest) ? createHash('md5') : undefined;
  const feed = new Feed(node.getDecoder(), (chunk) => {
    digest?.update(chunk);
    content.write(chunk);
  });
  const finish = async (): Promise<Part> => {
    await feed.end();
    const damage: Damage[] = [];
    if (digest && digest.digest('base64') !== statedDigest)
      damage.push({ message: 'the mail part fails its checksum' });
    if (!KNOWN_ENCODINGS.includes(node.encoding || '')) {
      damage.push({ message: `the mail part has the unknown transfer encoding "${node.encoding}"` });
    }
    return { node, content, damage };
  };
  return { feed, finish };
}

async function splitParts(
  chunks: AsyncIterable<SplitterChunk>,
  source: Decoding,
  framing: Framing,
): Promise<Part[]> {
  const parts: Part[] = [];
  let current: ReturnType<typeof startPart> | undefined;
  for await (const chunk of chunks) {
    source.checkpoint();
    if (chunk.type === 'node') {
      if (current) parts.push(await current.finish());
      const boundary = chunk.multipart && chunk._boundary;
      if (boundary) framing.open(boundary.toString('latin1'));
      else if (chunk.multipart) throw unreadable('One of its multiparts names no boundary.');
      current = boundary ? undefined : startPart(chunk, source);
    } else if (chunk.type === 'body') await current?.feed.write(chunk.value);
    else framing.add(chunk.value.toString('latin1'));
  }
  if (current) parts.push(await current.finish());
  if (framing.isClosed) return parts;
  const last = parts.at(-1);
  if (!last) throw unreadable('The mail is cut short before its first part.');
  last.damage.push({ message: 'the mail is cut short: a closing boundary is missing' });
  return parts;
}

/** Enclosed messages are left whole. `framing` is given all that lies between the parts. */
export async function readParts(
  message: ByteRange,
  source: Decoding,
  framing = new Framing(),
): Promise<Part[]> {
  const splitter = new Splitter({ ignoreEmbedded: true, maxChildNodes: CONTAINER_LIMITS.mailParts });
  const input = Readable.from(chunksForSplitter(message), { objectMode: false });
  input.on('error', (error) => splitter.destroy(error)).pipe(splitter);
  try {
    return await splitParts(splitter, source, framing);
  } catch (error) {
    if (errorCode(error) !== 'EMAXLEN') throw error;
    const limits = `${counted(CONTAINER_LIMITS.mailParts, 'part')}, or 1 MiB of headers on one part`;
    throw new TwoforkError('limit', `The mail has more than ${limits}.`);
  } finally {
    input.destroy();
  }
}

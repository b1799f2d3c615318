import { chunksOf } from '../../../../shared/model/bytes';
import type { Decoding } from '../listing';
import { fromUnstructured, parameter } from './headers';
import { type MailNode, messageOf, type Part } from './parts';

/** The headers of a mail that only wraps one file. */
const WRAPPING_HEADER = /^(mime-version|date|subject|content-.*)$/;
/** The headers among those that can hold a person's own words. */
const PROSE_HEADERS = ['subject', 'content-description'];

function onlyWraps({ headers }: MailNode): boolean {
  return !headers || headers.getList().every(({ key }) => WRAPPING_HEADER.test(key));
}

const unfolded = (text: string): string => text.replace(/\r?\n/g, '');

function saysMoreThanNames({ headers }: MailNode, names: ReadonlySet<string>): boolean {
  if (!headers) return false;
  const valuesOf = (key: string): string[] =>
    headers.get(key).map((line) => unfolded(line.slice(line.indexOf(':') + 1)).trim());
  const [contentType = ''] = valuesOf('content-type');
  // Twofork's own subject is the name in the content type, which can be a safer spelling of the file's.
  const isName = (text: string): boolean =>
    names.has(text) || contentType.endsWith(unfolded(parameter('name', text)));
  return PROSE_HEADERS.flatMap(valuesOf).some((value) => value !== '' && !isName(fromUnstructured(value)));
}

/** Whether headers that `withEnvelope` does not keep say more than the name of one of the files. */
export function hasUnkeptText(message: MailNode, names: ReadonlySet<string>): boolean {
  if (!message.headers || !onlyWraps(message)) return false;
  return Boolean(message.headers.mbox) || saysMoreThanNames(message, names);
}

/** Whether a part, or a multipart around it, has a header that says more than the name of one of the files. */
export function hasDescribedPart(parts: readonly Part[], names: ReadonlySet<string>): boolean {
  const nodes = new Set(parts.map(({ node }) => node));
  for (const { parentNode } of nodes) if (parentNode) nodes.add(parentNode);
  return [...nodes].some((node) => node.parentNode && saysMoreThanNames(node, names));
}

function isMessageText({ node }: Part): boolean {
  const isData = node.parentNode && node.parentNode.contentType === 'multipart/appledouble';
  return node.contentType === 'text/plain' && !node.filename && !isData;
}

/** Puts the sender, the recipients and the other headers above the message's text, so that they are kept too. */
export async function withEnvelope(parts: Part[], { scratch }: Decoding): Promise<Part[]> {
  const message = parts[0] && messageOf(parts[0].node);
  if (!message?.headers || onlyWraps(message)) return parts;
  const content = scratch.create();
  content.write(message.headers.build());
  const text = parts.find(isMessageText);
  if (text) {
    await text.content.read((body) => {
      for (const chunk of chunksOf(body)) content.write(chunk);
    });
  }
  const node = {
    contentType: 'text/plain',
    filename: '',
    encoding: '',
    parentNode: false,
    headers: message.headers,
  } as const;
  return [{ node, content, damage: text?.damage ?? [] }, ...parts.filter((part) => part !== text)];
}

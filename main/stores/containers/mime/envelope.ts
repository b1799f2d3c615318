import { chunksOf } from '../../../../shared/model/bytes';
import { type Spool, withContent } from '../spool';
import { messageOf, type Part } from './parts';

/** All that a mail needs to wrap one file. They say nothing that the file does not. */
const WRAPPING_HEADER = /^(mime-version|date|subject|content-.*)$/;

function isMessageText({ node }: Part): boolean {
  const isData = node.parentNode && node.parentNode.contentType === 'multipart/appledouble';
  return node.contentType === 'text/plain' && !node.filename && !isData;
}

/** Puts the sender, the recipients and the other headers above the message's text, so that they are kept too. */
export async function withEnvelope(parts: Part[], spool: Spool): Promise<Part[]> {
  const message = parts[0] && messageOf(parts[0].node);
  if (!message?.headers || message.headers.getList().every(({ key }) => WRAPPING_HEADER.test(key)))
    return parts;
  const content = spool.create();
  content.write(message.headers.build());
  const text = parts.find(isMessageText);
  if (text) {
    await withContent(text.content.path, (body) => {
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

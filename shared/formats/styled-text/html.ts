import { withLineFeeds } from '../resource-fork/contents';
import { escaped } from './markup';
import type { Span } from './styl';
import { cssOf } from './text-style';

export interface StyledText {
  title: string;
  spans: Span[];
  /** The `data:` address of the picture for each marker in turn; undefined where there is none. */
  pictures: (string | undefined)[];
}

/** SimpleText draws a picture at each no-break space, over the blank lines that the writer left for it. */
const PICTURE_MARKER = /\u00a0(\n[ \t\n]*\n)?/g;
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const PAGE_STYLE =
  'body{max-width:46em;margin:2em auto;padding:0 1em;background:#fff}' +
  'main{white-space:pre-wrap;overflow-wrap:break-word;font-size:9px}img{display:block;max-width:100%;margin:0 auto 1em}';

const imageOf = (address: string | undefined): string => (address ? `<img alt="" src="${address}">` : '');

export function encodeHtml({ title, spans, pictures }: StyledText): string {
  let placed = 0;
  const elements = spans.map(({ text, style }) => {
    const part = escaped(withLineFeeds(text));
    const shown = part.replace(PICTURE_MARKER, (marker) => imageOf(pictures[placed++]) || marker);
    return shown && `<span style="${cssOf(style, 'html')}">${shown}</span>`;
  });
  return [
    '<!doctype html>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<title>${escaped(title)}</title>`,
    `<style>${PAGE_STYLE}</style>`,
    `<main>${elements.join('')}${pictures.slice(placed).map(imageOf).join('')}</main>\n`,
  ].join('\n');
}

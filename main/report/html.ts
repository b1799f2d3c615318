// A report as one page that needs no other file.
import { createHash } from 'node:crypto';
import { version } from '../../package.json';
import { counted, printable } from '../../shared/model/text';
import type { Chart, ReportContent, Row } from './content';
import type { ReportEnding, ReportText } from './format';
import { PAGE_SCRIPT } from './page-script';
import { PAGE_STYLE } from './page-style';

export const HTML_START = '<!doctype html>\n<html lang="en" data-twofork-report>';

/** A browser lays out this many rows at once with no delay. */
const PAGE_ROWS = 1000;
const EXAMPLES_OF_A_CONCERN = 5;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** The result has no line break, which the page's script relies on. */
const escaped = (text: string): string => printable(text).replace(/[&<>"]/g, (each) => ENTITIES[each] ?? '');
const tag = (name: string, text: string): string => `<${name}>${escaped(text)}</${name}>`;
const figure = (count: number): string => counted(count, '', '').trimEnd();
const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

const POLICY = `default-src 'none'; style-src ${hashOf(PAGE_STYLE)}; script-src ${hashOf(PAGE_SCRIPT)}`;

function section(title: string, body: string): string {
  return body === '' ? '' : `<section>${tag('h2', title)}\n${body}</section>\n`;
}

const paragraphs = (sentences: string[]): string => sentences.map((each) => `${tag('p', each)}\n`).join('');

/** The bars are drawings, because browsers leave backgrounds out of a print. */
function chartHtml({ title, bars }: Chart): string {
  const longest = Math.max(0, ...bars.map(({ count }) => count));
  if (longest === 0) return '';
  const rows = bars.map(({ label, count, hint, tone = '' }) => {
    const width = count === 0 ? 0 : Math.max(0.5, (100 * count) / longest);
    const bar = `<svg aria-hidden="true"><rect class="${tone}" width="${width.toFixed(1)}%" height="100%" rx="2"/></svg>`;
    return `<tr><th scope="row">${escaped(label)}${hint ? tag('small', hint) : ''}</th><td>${figure(count)}</td><td>${bar}</td></tr>\n`;
  });
  return `<table class="chart">${tag('caption', title)}\n${rows.join('')}</table>\n`;
}

const notesHtml = ({ notes }: Row): string => notes.map((note) => tag('small', note)).join('');

function rowHtml(row: Row): string {
  const mark = row.concerns.length > 0 ? ' class="attention"' : '';
  return `<tr${mark}><td>${escaped(row.path)}${notesHtml(row)}</td>${row.cells.map((cell) => tag('td', cell)).join('')}</tr>\n`;
}

function localTime(date: Date): string {
  return date.toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'long' });
}

class HtmlText<Item> implements ReportText<Item> {
  private rows = 0;
  private readonly concerns: Map<string, { count: number; examples: string[] }>;
  private readonly tableStart: string;

  constructor(private readonly content: ReportContent<Item>) {
    this.concerns = new Map(content.concerns.map((title) => [title, { count: 0, examples: [] }]));
    const headings = ['File', ...content.headings].map((heading) => tag('th', heading)).join('');
    this.tableStart = `<table class="files"><thead><tr>${headings}</tr></thead><tbody>\n`;
  }

  /**
   * Later pages lie in `noscript`. A browser that runs the page's script reads that as plain text, which costs
   * next to nothing, and the script shows a page of it at a time. Any other shows each page in a closed `details`.
   */
  private pageBreak(index: number): string {
    if (index === 0 || index % PAGE_ROWS !== 0) return '';
    const summary = tag('summary', `From number ${figure(index + 1)}`);
    return `${this.pageEnd()}<noscript><details>${summary}${this.tableStart}`;
  }

  private pageEnd(): string {
    return `</tbody></table>${this.rows > PAGE_ROWS ? '</details></noscript>' : ''}\n`;
  }

  item(item: Item, index: number): string {
    const row = this.content.row(item);
    for (const title of row.concerns) {
      const concern = this.concerns.get(title);
      if (concern && concern.count++ < EXAMPLES_OF_A_CONCERN)
        concern.examples.push(`<li>${escaped(row.path)}${notesHtml(row)}</li>\n`);
    }
    const text = this.pageBreak(index) + rowHtml(row);
    this.rows++;
    return text;
  }

  private attention({ failure, warnings }: ReportEnding): string {
    const groups = [...this.concerns].flatMap(([title, { count, examples }]) => {
      if (count === 0) return [];
      const rest = count - examples.length;
      const more = rest > 0 ? [`The list of files has the other ${figure(rest)}.`] : [];
      return `${tag('h3', `${title}: ${figure(count)}`)}<ul>\n${examples.join('')}</ul>${paragraphs(more)}`;
    });
    const stopped = failure ? [`The job stopped before its end. ${failure.message} ${failure.advice}`] : [];
    return paragraphs([...stopped, ...warnings]) + groups.join('') || paragraphs(['Nothing.']);
  }

  head(ending: ReportEnding): string {
    const { title, facts, found, done, charts, createdAt } = ending;
    const stated = Object.entries({ ...facts, Reported: `${localTime(createdAt)}, by Twofork ${version}` })
      .map(([label, value]) => (value ? `${tag('dt', label)}${tag('dd', value)}\n` : ''))
      .join('');
    const files = `<section id="files" data-page-rows="${PAGE_ROWS}"><h2>The files</h2>
<form hidden><input type="search" aria-label="Search the files" placeholder="Search">
<label><input type="checkbox"> Only what needs attention</label>
<button type="button">Previous</button><button type="button">Next</button></form>
<p role="status">${counted(this.rows, 'item')}.</p>
${this.tableStart}`;
    return `${HTML_START}
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${tag('title', `${title} · Twofork`)}
<style>${PAGE_STYLE}</style></head>
<body><main>${tag('h1', title)}<dl>\n${stated}</dl>
${section('What was found', paragraphs(found))}${section('What was done', paragraphs(done))}${section('What needs attention', this.attention(ending))}${section('The Mac metadata', charts.map(chartHtml).join(''))}${this.rows > 0 ? files : ''}`;
  }

  tail(): string {
    const files = `${this.pageEnd()}</section><script>${PAGE_SCRIPT}</script>`;
    return `${this.rows > 0 ? files : ''}</main></body></html>\n`;
  }
}

export const htmlText = <Item>(content: ReportContent<Item>): ReportText<Item> => new HtmlText(content);

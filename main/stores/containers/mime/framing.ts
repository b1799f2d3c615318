// What lies between the parts of a mail: its delimiters, and any text before the first or after the last.
import { CONTAINER_LIMITS } from '../limits';

/** Every delimiter of the largest mail fits in this, so anything longer must hold text. */
const MOST_KEPT = 256 * CONTAINER_LIMITS.mailParts;
/** What mail programs tell a reader that knows no MIME. Any other words may be the sender's. */
const STOCK_SENTENCES = new RegExp(
  [
    'This is a multi-?part message in MIME format',
    'This message is in MIME format',
    'Since your mail reader does not understand this format, some or all of this message may not be legible',
    'The first part should be readable text, while the remaining parts are likely unreadable without MIME-aware tools',
  ].join('|'),
  'gi',
);

export class Framing {
  private readonly delimiters = new Set<string>();
  private readonly unclosed = new Set<string>();
  private kept = '';

  open(boundary: string): void {
    this.delimiters.add(`--${boundary}`).add(`--${boundary}--`);
    this.unclosed.add(`--${boundary}--`);
  }

  add(text: string): void {
    for (const line of text.split('\n')) this.unclosed.delete(line.trimEnd());
    if (this.kept.length <= MOST_KEPT) this.kept += text;
  }

  get isClosed(): boolean {
    return this.unclosed.size === 0;
  }

  get holdsText(): boolean {
    if (this.kept.length > MOST_KEPT) return true;
    const lines = this.kept.split('\n').filter((line) => !this.delimiters.has(line.trimEnd()));
    const words = lines.join(' ').replace(/\s+/g, ' ');
    return /[^ .>\0\x1a]/.test(words.replace(STOCK_SENTENCES, ''));
  }
}

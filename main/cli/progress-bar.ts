import { counted, printable } from '../../shared/model/text';
import type { OnRead } from '../engine/compare/tree';
import { terminalWidth, write } from './output';

const WIDTH = 24;
const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[2K';

/** One line on the terminal, which other output has to clear first. Does nothing in a pipe. */
export class ProgressBar {
  private drawnAt = 0;
  private visible = false;
  private hasNoTerminal = false;

  show(text: string, fraction?: number): void {
    const now = Date.now();
    if (this.hasNoTerminal || (this.visible && now - this.drawnAt < REDRAW_MS)) return;
    const columns = terminalWidth();
    this.hasNoTerminal = columns === undefined;
    if (columns === undefined) return;
    const filled = Math.round(WIDTH * Math.min(1, fraction ?? 0));
    const bar =
      fraction === undefined
        ? ''
        : `${'█'.repeat(filled)}${'░'.repeat(WIDTH - filled)} ${Math.floor(100 * Math.min(1, fraction))}%  `;
    write('stderr', ERASE_LINE + (bar + text).slice(0, columns - 1));
    this.drawnAt = now;
    this.visible = true;
  }

  /** For a command that reads whole files. */
  ofReading(verb: string): OnRead {
    return (items, long) =>
      this.show(`${verb}: ${long ? printable(long.name) : `${counted(items, 'item')} read`}`, long?.fraction);
  }

  clear(): void {
    if (this.visible) write('stderr', ERASE_LINE);
    this.visible = false;
  }
}

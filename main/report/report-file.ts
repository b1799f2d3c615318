// Writes a report in constant memory. Its items wait in a spool, because the totals come first in the file.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Failure, TwoforkError } from '../../shared/model/errors';
import { printable } from '../../shared/model/text';
import type { ReportFormat } from '../../shared/model/report-formats';
import { asError, toFailure } from '../engine/failure';
import { temporaryIn } from '../engine/own-files';
import { createSpool, removeTree } from '../engine/spool/folders';
import { systemPath } from '../platform/files';
import type { ReportContent } from './content';
import { csvText } from './csv';
import type { ReportText } from './format';
import { htmlText } from './html';
import { jsonText } from './json';

const TEXTS = { html: htmlText, csv: csvText, json: jsonText } satisfies Record<ReportFormat, unknown>;
const BUFFERED_CHARACTERS = 64 * 1024;

export function savingError(path: string, error: unknown): TwoforkError {
  const failure = toFailure(error);
  return asError({
    ...failure,
    message: `Could not save the report as ${printable(path)}. ${failure.message}`,
  });
}

export class ReportFile<Item> {
  private readonly text: ReportText<Item>;
  private readonly spool = createSpool();
  private readonly itemsFile = join(this.spool, 'items');
  private buffered = '';
  private items = 0;
  private fault: unknown;

  constructor(
    format: ReportFormat,
    private readonly content: ReportContent<Item>,
  ) {
    this.text = TEXTS[format](content);
  }

  /** Never throws: a full disk must not stop the job that is reported on. `save` says what went wrong. */
  add(item: Item): void {
    this.content.count?.(item);
    this.buffered += this.text.item(item, this.items++);
    if (this.buffered.length >= BUFFERED_CHARACTERS) this.flush();
  }

  private flush(): void {
    try {
      if (!this.fault) fs.appendFileSync(this.itemsFile, this.buffered);
    } catch (error) {
      this.fault = error;
    }
    this.buffered = '';
  }

  private async *pieces(failure: Failure | undefined): AsyncGenerator<string | Buffer> {
    yield this.text.head({ ...this.content.overview(), createdAt: new Date(), failure });
    yield* fs.createReadStream(this.itemsFile);
    yield this.text.tail();
  }

  /** An earlier file stays if this one cannot be finished. `failure` is what stopped the job. */
  async save(path: string, failure?: Failure): Promise<void> {
    const temporary = temporaryIn(dirname(path));
    try {
      this.flush();
      if (this.fault) throw this.fault;
      await pipeline(this.pieces(failure), fs.createWriteStream(systemPath(temporary), { flags: 'wx' }));
      fs.renameSync(systemPath(temporary), systemPath(path));
    } catch (error) {
      await fs.promises.rm(systemPath(temporary), { force: true }).catch(() => {});
      throw savingError(path, error);
    }
  }

  /** Call it once, whether or not the report was saved. */
  close(): void {
    removeTree(this.spool);
  }
}

const ITEMS_AT_A_TIME = 500;

/** For items that are all at hand. It lets other work go on meanwhile. */
export async function saveReport<Item>(
  path: string,
  format: ReportFormat,
  content: ReportContent<Item>,
  items: readonly Item[],
): Promise<void> {
  const file = new ReportFile(format, content);
  try {
    for (const [index, item] of items.entries()) {
      file.add(item);
      if (index % ITEMS_AT_A_TIME === 0) await new Promise(setImmediate);
    }
    await file.save(path);
  } finally {
    file.close();
  }
}

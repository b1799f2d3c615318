import { basename } from 'node:path';
import { capitalised } from '../../../shared/details/wording';
import { copiesInWords, noCopiesInWords } from '../../../shared/model/copy-counts';
import type { ItemResult } from '../../../shared/model/job';
import { type JobKind, kindOf } from '../../../shared/model/job-kinds';
import { addToTally, emptyTally, hasOutput, isWritten } from '../../../shared/model/job-tally';
import { counted, printable } from '../../../shared/model/text';
import { concernsOf } from '../../../shared/purposes/outcome-text';
import { isClosedContainer } from '../../../shared/survey/tally';

const nameOf = (item: ItemResult | undefined): string => printable(basename(item?.source ?? ''));

function quoted(item: ItemResult, said: { message: string } | undefined): string | undefined {
  return said && `${nameOf(item)}: ${printable(said.message)}`;
}

/** A batch's tally, with the few items that its notification names. */
export class Tally {
  private readonly tally = emptyTally();
  private readonly kind: JobKind;
  /** The first file that was written, else the first that was there already. */
  private first: ItemResult | undefined;
  private firstFailed: ItemResult | undefined;
  /** The first notice about something that was written. */
  remark: string | undefined;
  /** The first notice about Mac metadata that was not read. */
  private unread: string | undefined;
  readonly failedInputs = new Set<string>();
  /** Images and archives that were taken as plain files. */
  readonly unopened = new Set<string>();

  constructor(action?: string) {
    this.kind = kindOf({ action });
  }

  /** A folder counts only when nothing but folders' own metadata was written. */
  get written(): number {
    return this.tally.written.files || this.tally.counts.converted;
  }

  /** There already, or skipped. */
  get untouched(): number {
    return this.tally.counts.unchanged + this.tally.counts.skipped;
  }

  get failed(): number {
    return this.tally.counts.failed;
  }

  add(results: readonly ItemResult[]): void {
    for (const item of results) {
      const { status, notices, inputs, source } = item;
      if (item.kind !== 'folder' && isWritten(status) && this.tally.written.files === 0) this.first = item;
      if (item.kind !== 'folder' && hasOutput(status)) this.first ??= item;
      addToTally(this.tally, item);
      if (notices.some(isClosedContainer)) this.unopened.add(inputs[0] ?? source);
      this.unread ??= quoted(
        item,
        notices.find(({ code }) => code === 'unread'),
      );
      if (isWritten(status)) this.remark ??= quoted(item, notices[0]);
      if (status !== 'failed') continue;
      this.firstFailed ??= item;
      this.failedInputs.add(inputs[0] ?? source);
    }
  }

  get firstOutput(): string | undefined {
    return this.first?.outputs[0];
  }

  get headline(): string {
    const { verb, doing, done } = this.kind.words;
    const { files } = this.tally.written;
    const what = files === 1 ? nameOf(this.first) : counted(this.written, files > 0 ? 'file' : 'folder');
    const success = `${capitalised(done)} ${what}`;
    if (this.failed === 0) return this.written > 0 ? success : `Nothing needed ${doing}`;
    if (this.written > 0) return `${success}, ${counted(this.failed, 'failure')}`;
    return `Could not ${verb} ${this.failed === 1 ? nameOf(this.firstFailed) : counted(this.failed, 'file')}`;
  }

  /** For an export: `2 fonts, 1 text`. */
  get copies(): string {
    return copiesInWords(this.tally.copies);
  }

  get noCopies(): string | undefined {
    const files = noCopiesInWords(this.tally.noCopy);
    return files ? `There is no usable copy of ${files}.` : undefined;
  }

  /** The cause of the first failure. */
  get trouble(): string | undefined {
    return this.firstFailed && quoted(this.firstFailed, this.firstFailed.error);
  }

  /** Why it is no plain success, although nothing failed. */
  get concern(): string | undefined {
    const first = concernsOf(this.tally, this.kind).find(({ isGrave }) => isGrave);
    return first && (first.filter === 'unread' ? this.unread : `${first.text}.`);
  }
}

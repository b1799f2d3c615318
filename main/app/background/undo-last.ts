import { basename } from 'node:path';
import { type BatchSummary, itemsInWords, kindOfBatch, type UndoResult } from '../../../shared/model/history';

import { counted, printable } from '../../../shared/model/text';
import { toFailure } from '../../engine/failure';
import { historyInThread } from '../../engine/in-thread';
import { titleOf } from '../../stores/formats';
import { createSignal } from '../signal';
import type { Results } from './results';

const HISTORY_SCREEN = { kind: 'screen', screen: 'history' } as const;

function troubleWith({ leftAlone, missingOutputs = [] }: UndoResult): string | undefined {
  const [first] = leftAlone;
  if (first)
    return `${counted(leftAlone.length, 'item')} left alone. ${basename(first.path)}: ${first.reason}`;
  if (missingOutputs.length === 0) return undefined;
  return `${counted(missingOutputs.length, 'result')} had been moved or deleted.`;
}

/** Keeps track of the newest batch that can be undone, so that the menu can say what it would undo. */
export class UndoLast {
  private batch: BatchSummary | undefined;
  private undoing: Promise<void> | undefined;
  private refreshes = 0;
  readonly changed = createSignal<undefined>();

  constructor(private readonly results: Results) {}

  get isBusy(): boolean {
    return this.undoing !== undefined;
  }

  /** Undefined when there is nothing to undo. */
  get description(): string | undefined {
    if (!this.batch?.request || this.isBusy) return undefined;
    const { request, items, written } = this.batch;
    const kind = kindOfBatch(request);
    return `${itemsInWords(items, written)} ${kind.takesTarget ? `to ${titleOf(request.options.to)}` : kind.words.done}`;
  }

  async refresh(): Promise<void> {
    const turn = ++this.refreshes;
    // The History screen reports a history that cannot be read.
    const batches = await historyInThread.list().catch(() => []);
    if (turn !== this.refreshes) return;
    this.batch = batches.find(({ canUndo }) => canUndo);
    this.changed.emit(undefined);
  }

  start(): void {
    if (!this.batch || this.isBusy) return;
    this.undoing = this.undo(this.batch).then(async () => {
      await this.refresh();
      this.undoing = undefined;
      this.changed.emit(undefined);
    });
    this.changed.emit(undefined);
  }

  async finish(): Promise<void> {
    await this.undoing;
  }

  private async undo({ id }: BatchSummary): Promise<void> {
    try {
      const result = await historyInThread.undo(id);
      const trouble = troubleWith(result);
      this.results.announce({
        title: `Undid ${itemsInWords(result.restored, result.written)}`,
        body: printable(trouble ?? 'Everything is as it was.'),
        failed: trouble !== undefined,
        opens: HISTORY_SCREEN,
      });
    } catch (error) {
      const body = printable(toFailure(error).message);
      this.results.announce({ title: 'Could not undo', body, failed: true, opens: HISTORY_SCREEN });
    }
  }
}

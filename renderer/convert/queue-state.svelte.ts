import type { ListStatus, Losses, StartRequest } from '../../shared/ipc/queue-channels';
import type { UndoResult } from '../../shared/model/history';
import type { ConvertOptions } from '../../shared/model/options';
import { type NextStep, nextStep } from '../../shared/purposes/next-step';
import type { PurposeId } from '../../shared/purposes/purposes';
import { app } from '../common/app-state.svelte';
import { invoke, subscribe } from '../common/ipc';
import { currentPurpose } from './purposes';

class QueueState {
  status: ListStatus;
  /** A start that replaces or removes files, and awaits the user's word. */
  unconfirmed = $state.raw<{ request: StartRequest; losses: Losses }>();
  /** A start awaits the plan. */
  isStarting = $state(false);
  undone = $state.raw<UndoResult>();

  constructor(status: ListStatus) {
    this.status = $state.raw(status);
  }

  get purpose(): PurposeId | undefined {
    return currentPurpose(this.status, app.settings.options);
  }

  get nextStep(): NextStep {
    return nextStep(this.status, this.purpose);
  }

  /** The plan has something to write, if only a copy. */
  get wouldWrite(): boolean {
    return this.status.counts.waiting > this.status.figures.unchanged;
  }

  /** The saved options, with the remedies that were taken for this list. */
  get options(): ConvertOptions {
    return { ...app.settings.options, ...this.status.extraOptions };
  }

  takeRemedy(options: Partial<ConvertOptions>): Promise<undefined> {
    return invoke('queue:extra-options', { ...this.status.extraOptions, ...options });
  }

  async start(request: StartRequest): Promise<void> {
    this.undone = undefined;
    this.isStarting = true;
    try {
      // Salvage never replaces anything.
      if (this.status.cleaning || (app.settings.destination.mode === 'replace' && !request.salvage)) {
        const losses = await invoke('queue:losses', request.rows);
        this.unconfirmed = losses && { request: { ...request, revision: losses.revision }, losses };
      } else {
        await invoke('queue:start', request);
      }
    } finally {
      this.isStarting = false;
    }
  }

  async undo(): Promise<void> {
    this.undone = await invoke('queue:undo');
  }
}

export const queue = new QueueState(await invoke('queue:status'));
subscribe('queue:changed', (status) => {
  queue.status = status;
  // The question was about a list that has changed since.
  if (status.revision > (queue.unconfirmed?.request.revision ?? Infinity)) queue.unconfirmed = undefined;
});

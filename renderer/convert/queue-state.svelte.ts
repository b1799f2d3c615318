import type { Losses, QueueStatus, StartRequest } from '../../shared/ipc/queue-channels';
import type { UndoResult } from '../../shared/model/history';
import { app } from '../common/app-state.svelte';
import { invoke, subscribe } from '../common/ipc';

class QueueState {
  status: QueueStatus;
  /** A start that replaces originals, and awaits the user's word. */
  unconfirmed = $state.raw<{ request: StartRequest; losses: Losses }>();
  /** A start awaits the plan. */
  isStarting = $state(false);
  undone = $state.raw<UndoResult>();

  constructor(status: QueueStatus) {
    this.status = $state.raw(status);
  }

  async start(request: StartRequest): Promise<void> {
    this.undone = undefined;
    this.isStarting = true;
    try {
      // Salvage never replaces anything.
      if (app.settings.destination.mode === 'replace' && !request.salvage) {
        const losses = await invoke('queue:losses', request.rows);
        this.unconfirmed = losses && { request, losses };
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
subscribe('queue:changed', (status) => (queue.status = status));

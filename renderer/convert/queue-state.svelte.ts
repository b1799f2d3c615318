import type { QueueStatus, StartRequest } from '../../shared/ipc/queue-channels';
import type { UndoResult } from '../../shared/model/history';
import { app } from '../common/app-state.svelte';
import { invoke, subscribe } from '../common/ipc';

class QueueState {
  status: QueueStatus;
  /** A start that replaces originals, and awaits the user's word. */
  unconfirmed = $state.raw<StartRequest>();
  undone = $state.raw<UndoResult>();

  constructor(status: QueueStatus) {
    this.status = $state.raw(status);
  }

  start(request: StartRequest): void {
    this.undone = undefined;
    // Salvage never replaces anything.
    if (app.settings.destination.mode === 'replace' && !request.salvage) this.unconfirmed = request;
    else void invoke('queue:start', request);
  }

  async undo(): Promise<void> {
    this.undone = await invoke('queue:undo');
  }
}

export const queue = new QueueState(await invoke('queue:status'));
subscribe('queue:changed', (status) => (queue.status = status));

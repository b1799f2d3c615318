import type { ClearResult } from '../../shared/model/history';
import { historyInThread } from '../engine/in-thread';
import { handle } from './ipc';
import type { Queue } from './queue/queue';

/** Undo goes through the queue, so that the rows of a batch that is undone return to the plan. */
export function installHistoryHandlers(queue: Queue): void {
  handle('history:list', () => historyInThread.list());
  handle('history:undo', (batch) => queue.undo(batch));
  const clear = async (batch: string, force: boolean): Promise<ClearResult> => {
    const result = await historyInThread.clear(batch, { force });
    queue.forget(batch);
    return result;
  };
  handle('history:clear', (batch) => clear(batch, false));
  handle('history:force-clear', (batch) => clear(batch, true));
  handle('history:find', (folder) => historyInThread.find(folder));
}

// Runs one whole job, or one call on the history, away from the caller's thread.
import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { Control } from '../control';
import { toFailure } from '../failure';
import { clearKeptOriginals, listBatches, recover, undoBatch } from '../history/history';
import { runJob } from '../run-job';
import type { ThreadCall, ThreadMessage } from './in-thread';

const BACKGROUND_PRIORITY = 10;

const send = (message: ThreadMessage): void => parentPort?.postMessage(message);

async function perform(call: ThreadCall): Promise<unknown> {
  switch (call.type) {
    case 'job':
      return runJob(call.request, new Control(call.control, true), (event) => send({ event }));
    case 'list':
      return listBatches();
    case 'undo':
      return undoBatch(call.id);
    case 'clear':
      return clearKeptOriginals(call.id);
    case 'recover':
      return recover();
  }
}

// The window must not wait for a core behind the engine. Only on Linux does this touch no other thread.
if (process.platform === 'linux' && getPriority() < BACKGROUND_PRIORITY) setPriority(BACKGROUND_PRIORITY);

perform(workerData as ThreadCall).then(
  (result) => send({ result }),
  (error: unknown) => send({ failure: toFailure(error) }),
);

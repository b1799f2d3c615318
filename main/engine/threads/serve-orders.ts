// The worker's side of the pool.
import threads from 'node:worker_threads';
import { platform } from '../../platform/current';
import { Control } from '../control';
import { Lane, type Order } from './lane';
import type { WorkerMessage, WorkerSetup } from './remote';

export function serveOrders(): void {
  const { parentPort, workerData } = threads;
  const { number, control } = workerData as WorkerSetup;
  const send = (message: WorkerMessage): void => parentPort?.postMessage(message);
  const lane = new Lane(number, new Control(control, true), (source, fraction) => send({ source, fraction }));

  // Loaded while the job is still scanning, and not in the first chunk's time.
  platform();
  send('loaded');

  let previous = Promise.resolve();
  parentPort?.on('message', (order: Order | 'close') => {
    previous = previous.then(async () => {
      if (order !== 'close') return send({ answer: await lane.run(order) });
      lane.close();
      parentPort?.close();
    });
  });
}

// The worker's side of the pool.
import { workerData } from 'node:worker_threads';
import { platform } from '../../platform/current';
import { Control } from '../control';
import { Lane } from './lane';
import type { WorkerCalls, WorkerEvent, WorkerSetup } from './worker';
import { serve } from './thread';

export function serveOrders(): void {
  const { number, control, isOneOfMany } = workerData as WorkerSetup;
  const lane = new Lane(number, new Control(control, true), (...progress) => emit(progress), isOneOfMany);
  const emit = serve<WorkerCalls, WorkerEvent>(
    { run: (order) => lane.run(order) },
    { inTurn: true, onClose: () => lane.close() },
  );
  // Loaded while the job is still scanning, and not in the first chunk's time.
  platform();
}

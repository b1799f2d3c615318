// The entry of a thread that runs one rule, or previews one.
import { parentPort, workerData } from 'node:worker_threads';
import { assertNever } from '../../shared/model/errors';
import { toFailure } from '../engine/failure';
import { FolderWatcher } from './folder-watcher';
import type { Command, PreviewReply, Task } from './in-thread';
import { previewRule } from './preview';

const task = workerData as Task;
const port = parentPort;
if (!port) throw new Error('watch-thread runs only as a worker thread.');

if (task.kind === 'preview') {
  const reply = (message: PreviewReply): void => port.postMessage(message);
  previewRule(task.spec).then(
    (preview) => reply({ preview }),
    (error: unknown) => reply({ failure: toFailure(error) }),
  );
} else {
  const watcher = new FolderWatcher(task.spec, (event) => port.postMessage(event));
  watcher.setPaused(task.paused);
  port.on('message', (command: Command) => {
    switch (command) {
      case 'pause':
      case 'resume':
        return watcher.setPaused(command === 'pause');
      case 'retry':
        return watcher.retry();
      case 'stop':
        return void watcher.stop().then(() => process.exit());
      default:
        return assertNever(command);
    }
  });
}

import type { BatchProgress, QueueStatus } from '../../../shared/ipc/queue-channels';
import { broadcast } from '../ipc';
import { mainWindow } from '../main-window';
import { installMenu } from '../menu';
import type { QueueService } from '../services';
import type { SettingsService } from '../settings';
import { createSignal } from '../signal';
import { warnOfFailure } from '../warnings';
import { installQueueHandlers } from './handlers';
import { Queue } from './queue';

const UPDATE_INTERVAL_MS = 100;
const NO_PROGRESS = -1;

function showOnTaskbar({ progress, phase }: QueueStatus): void {
  mainWindow()?.setProgressBar(
    progress?.fraction ?? NO_PROGRESS,
    progress && { mode: phase === 'paused' ? 'paused' : 'normal' },
  );
}

/** Calls `action` soon after the first request, and then no more often than the interval. */
function coalesced(action: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  let lastRun = -Infinity;
  return () => {
    timer ??= setTimeout(
      () => {
        timer = undefined;
        action();
        lastRun = performance.now();
      },
      Math.max(0, lastRun + UPDATE_INTERVAL_MS - performance.now()),
    );
  };
}

/** Connects the queue to the settings, the windows, the menu and the taskbar. */
export function installQueue(settings: SettingsService): QueueService {
  const { options, destination } = settings.get();
  const queue = new Queue({ options, destination }, warnOfFailure);
  const progressed = createSignal<BatchProgress & { paused: boolean }>();
  const updateMenu = installMenu(queue);
  installQueueHandlers(queue);
  settings.onChange((changed) => queue.setChoices(changed));
  queue.changed.listen(
    coalesced(() => {
      const status = queue.status();
      broadcast('queue:changed', status);
      updateMenu(status);
      showOnTaskbar(status);
      if (status.progress) progressed.emit({ ...status.progress, paused: status.phase === 'paused' });
    }),
  );
  return {
    add: (paths) => queue.add(paths),
    isRunning: () => queue.isRunning,
    cancel: () => queue.cancel({ suspended: true }),
    onProgress: progressed.listen,
    onBatchEnd: queue.batchEnded.listen,
  };
}

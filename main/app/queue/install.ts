import type { QueueStatus } from '../../../shared/ipc/queue-channels';
import { choicesFor, GENTLE_CLEANING, purposes } from '../../../shared/purposes/purposes';
import { kindOf } from '../../../shared/model/job-kinds';
import { coalesced } from '../coalesced';
import { broadcast, handle } from '../ipc';
import { mainWindow } from '../main-window';
import { installMenu } from '../menu';
import type { QueueService } from '../services';
import type { SettingsService } from '../settings';
import { warnOfFailure } from '../warnings';
import { installQueueHandlers } from './handlers';
import { chooseBag } from './proof-dialogs';
import { Queue } from './queue';

const NO_PROGRESS = -1;
/** The command line undoes batches too, and tells nobody. */
const HISTORY_CHECK_MS = 1000;
const ON_MAC = process.platform === 'darwin';

function showOnTaskbar({ progress, phase }: QueueStatus): void {
  mainWindow()?.setProgressBar(
    progress?.fraction ?? NO_PROGRESS,
    progress && { mode: phase === 'paused' ? 'paused' : 'normal' },
  );
}

/** Connects the queue to the settings, the windows, the menu and the taskbar. */
export function installQueue(settings: SettingsService): Required<QueueService> {
  const { options, destination } = settings.get();
  const queue = new Queue({ options, destination }, warnOfFailure);
  const updateMenu = installMenu(queue);
  installQueueHandlers(queue);
  handle('queue:purpose', (chosen) => {
    const { action } = purposes(ON_MAC)[chosen.id];
    const cleaning = kindOf({ action }).removesOnly ? GENTLE_CLEANING : undefined;
    const saved = choicesFor(chosen, settings.get(), ON_MAC);
    queue.choose({ hasChosen: true, action, cleaning, saved });
    settings.update(saved);
  });
  handle('queue:choose-bag', async (_, window) => {
    const path = await chooseBag(queue, window);
    if (!path) return;
    settings.update({
      options: { ...settings.get().options, bag: true },
      destination: { mode: 'folder', path },
    });
  });
  setInterval(() => queue.followHistory(), HISTORY_CHECK_MS).unref();
  settings.onChange((changed) => queue.setChoices(changed));
  queue.changed.listen(
    coalesced(() => {
      const status = queue.status();
      broadcast('queue:changed', status);
      updateMenu(status);
      showOnTaskbar(status);
    }),
  );
  return {
    add: (paths) => queue.add(paths),
    clean: (paths) =>
      queue.startList(paths, { action: 'clean', cleaning: GENTLE_CLEANING, extraOptions: {} }),
    open: (paths) => queue.startList(paths, { extraOptions: { open: true } }),
    action: () => queue.status().action,
    isRunning: () => queue.isRunning,
    cancel: () => queue.cancel({ suspended: true }),
    onChange: queue.changed.listen,
    onBatchEnd: queue.batchEnded.listen,
  };
}

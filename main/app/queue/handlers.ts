import { resolve } from 'node:path';
import { nameFactsOf } from '../../../shared/details/name-table';
import { isSalvageable, isUnfinished } from '../../../shared/ipc/queue-rows';
import { installEditing } from '../details/edit';
import { installHistoryHandlers } from '../history-handlers';
import { handle } from '../ipc';
import { showRowMenu } from '../menu';
import { addSamples, chooseAndAdd, exportReport, showInFolder } from './actions';
import { chooseProofFolder, startWithManifest } from './proof-dialogs';
import type { Queue } from './queue';

export function installQueueHandlers(queue: Queue): void {
  const { table } = queue;
  handle('queue:status', () => queue.status());
  handle('queue:page', ({ filter, search, start, end, current }) => {
    const view = table.view(filter, search);
    const index = current === undefined ? -1 : view.indexOf(current);
    const [row] = index < 0 ? [] : view.slice(index, index + 1);
    const found = row && { index, row, parentIndex: view.parentIndex(index) };
    return { total: view.total, start, rows: view.slice(start, end), current: found };
  });
  handle('queue:ids', ({ filter, search, start, end }) => table.view(filter, search).ids(start, end));
  handle('queue:set-open', ({ isOpen, id }) => table.setOpen(isOpen, id));
  handle('queue:siblings', (id) =>
    table
      .chosen([id])
      .slice(0, 1)
      .flatMap((row) => table.siblings(row).map(({ result }) => nameFactsOf(result))),
  );
  handle('queue:mendable', (ids) => {
    const rows = table.chosen(ids);
    return {
      salvageable: rows.filter(isSalvageable).map(({ id }) => id),
      unfinished: rows.filter(isUnfinished).map(({ id }) => id),
    };
  });
  handle('queue:add', (paths) => queue.add(paths.map((path) => resolve(path))));
  handle('queue:choose', (what, window) => chooseAndAdd(queue, window, what));
  handle('queue:add-samples', () => addSamples(queue));
  handle('queue:remove', (ids) => queue.remove(ids));
  handle('queue:clear', () => queue.clear());
  handle('queue:losses', async (which) =>
    (await queue.whenPlanned())
      ? {
          ...table.losses(which),
          revision: queue.status().revision,
          canRecord: queue.foldersToRecord(which).length > 0,
        }
      : undefined,
  );
  handle('queue:start', (request) => queue.start(request));
  handle('queue:start-with-manifest', (request, window) => startWithManifest(queue, window, request));
  handle('queue:choose-proof-folder', (manifest, window) => chooseProofFolder(queue, window, manifest));
  handle('queue:close-proofs', (listsBags) => queue.closeProofs(listsBags));
  handle('queue:cleaning', (cleaning) =>
    queue.choose(cleaning ? { cleaning } : { cleaning, action: undefined }),
  );
  handle('queue:extra-options', (extraOptions) => queue.choose({ extraOptions }));
  handle('queue:dismiss-ending', () => queue.dismissEnding());
  handle('queue:plan-again', () => queue.planAgain());
  handle('queue:pause', (paused) => queue.setPaused(paused));
  handle('queue:cancel', () => queue.cancel());
  handle('queue:undo', () => queue.undoLatest());
  handle('queue:answer-interrupted', (answer) => queue.answerInterrupted(answer));
  handle('queue:show-in-folder', (id) => table.chosen([id]).slice(0, 1).forEach(showInFolder));
  handle('queue:context-menu', (ids, window) => showRowMenu(window, table.chosen(ids), queue.status()));
  handle('queue:export', (format, window) => exportReport(queue, window, format));
  installHistoryHandlers(queue);
  installEditing(queue);
}

import { app, type BrowserWindow, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { Screen } from '../../shared/ipc/app-channels';
import type { MenuCommand, QueueAction, QueueRow, QueueStatus } from '../../shared/ipc/queue-channels';
import { isSalvageable, isUnfinished } from '../../shared/ipc/queue-rows';
import { broadcast } from './ipc';
import { showWindow } from './main-window';
import { addSamples, chooseAndAdd } from './queue/actions';
import type { Queue } from './queue/queue';
import { warnOfFailure } from './warnings';

const isMac = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

const send = (command: MenuCommand) => (): void => broadcast('queue:command', command);

function screenItem(label: string, accelerator: string, screen: Screen): Item {
  return { label, accelerator, click: () => showWindow(screen) };
}

/** Every item that acts on the queue first brings it into view. */
function item(label: string, accelerator: string | undefined, act: (window: BrowserWindow) => unknown): Item {
  const click = (): void => void Promise.resolve(showWindow('convert')).then(act).catch(warnOfFailure);
  return { label, accelerator, click };
}

/** Sets the application's menu, and returns the function that keeps its items enabled or not. */
export function installMenu(queue: Queue): (status: QueueStatus) => void {
  const conditions = new Map<string, QueueAction>();
  const when = (action: QueueAction, entry: Item): Item => {
    const id = `item-${conditions.size}`;
    conditions.set(id, action);
    return { ...entry, id, enabled: false };
  };
  const settings = screenItem('Settings…', 'CmdOrCtrl+,', 'settings');

  const appMenu: Item[] = [
    { role: 'about' },
    SEPARATOR,
    settings,
    SEPARATOR,
    { role: 'services' },
    { role: 'hide' },
    { role: 'hideOthers' },
    SEPARATOR,
    { role: 'quit' },
  ];
  const file: Item[] = [
    item('Open…', 'CmdOrCtrl+O', (window) => chooseAndAdd(queue, window, 'files')),
    item('Open Folder…', 'CmdOrCtrl+Shift+O', (window) => chooseAndAdd(queue, window, 'folders')),
    item('Open Sample Files', undefined, () => addSamples(queue)),
    SEPARATOR,
    when('export', item('Export Report as Web Page…', undefined, send('export-html'))),
    when('export', item('Export Report as CSV…', 'CmdOrCtrl+E', send('export-csv'))),
    when('export', item('Export Report as JSON…', 'CmdOrCtrl+Shift+E', send('export-json'))),
    SEPARATOR,
    ...(isMac ? [] : [settings]),
    { role: 'close' },
    ...(isMac ? [] : [{ role: 'quit' as const }]),
  ];
  const edit: Item[] = [
    { role: 'undo' },
    { role: 'redo' },
    SEPARATOR,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
    SEPARATOR,
    when('find', item('Find', 'CmdOrCtrl+F', send('find'))),
  ];
  const queueMenu: Item[] = [
    when('convert', item('Start', 'CmdOrCtrl+Enter', send('convert'))),
    when(
      'pause',
      item('Pause or Resume', 'CmdOrCtrl+P', () => queue.setPaused(queue.status().phase !== 'paused')),
    ),
    when(
      'cancel',
      item('Cancel', 'CmdOrCtrl+.', () => queue.cancel()),
    ),
    when('retry', item('Retry Unfinished', 'CmdOrCtrl+R', send('retry'))),
    when('undo', item('Undo Last Batch', 'CmdOrCtrl+U', send('undo'))),
    SEPARATOR,
    item('Options…', 'CmdOrCtrl+K', send('options')),
    SEPARATOR,
    when('find', item('Show in Folder', 'CmdOrCtrl+Shift+R', send('show-in-folder'))),
    when('edit', item('Remove Selected', undefined, send('remove'))),
    when(
      'edit',
      item('Clear List', 'CmdOrCtrl+Shift+K', () => queue.clear()),
    ),
  ];
  const view: Item[] = [
    screenItem('Convert', 'CmdOrCtrl+1', 'convert'),
    screenItem('Watch Folders', 'CmdOrCtrl+2', 'watch'),
    screenItem('History', 'CmdOrCtrl+3', 'history'),
    SEPARATOR,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    SEPARATOR,
    { role: 'togglefullscreen' },
  ];

  const menu = Menu.buildFromTemplate([
    ...(isMac ? [{ label: app.name, submenu: appMenu }] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&Queue', submenu: queueMenu },
    { label: '&View', submenu: view },
    isMac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
  ]);
  Menu.setApplicationMenu(menu);
  return ({ can }) => {
    for (const [id, action] of conditions) {
      const entry = menu.getMenuItemById(id);
      if (entry) entry.enabled = can[action];
    }
  };
}

export function showRowMenu(window: BrowserWindow, rows: QueueRow[], { can }: QueueStatus): void {
  Menu.buildFromTemplate([
    { label: 'Show in Folder', click: send('show-in-folder') },
    SEPARATOR,
    { label: 'Retry', enabled: can.edit && rows.some(isUnfinished), click: send('retry-selected') },
    { label: 'Salvage', enabled: can.edit && rows.some(isSalvageable), click: send('salvage') },
    { label: 'Remove from List', enabled: can.edit, click: send('remove') },
  ]).popup({ window });
}

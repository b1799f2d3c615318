import { app, shell } from 'electron';
import { formatSummaries } from '../stores/formats';
import { askForFolder, askForPaths } from './file-dialogs';
import { handle } from './ipc';
import { firstScreen } from './main-window';
import type { SettingsService } from './settings';
import { currentWarnings, dismissWarning } from './warnings';

export function installAppHandlers(settings: SettingsService): void {
  handle('app:state', () => ({
    version: app.getVersion(),
    screen: firstScreen(),
    settings: settings.get(),
    warnings: currentWarnings(),
  }));
  handle('app:formats', formatSummaries);
  handle('app:dismiss-warning', dismissWarning);
  handle('app:show-in-folder', (path) => shell.showItemInFolder(path));
  handle('app:choose-folder', ({ title, startIn }, window) => askForFolder(title, window, startIn));
  handle(
    'app:choose-file',
    async ({ title }, window) => (await askForPaths({ title, properties: ['openFile'] }, window))[0],
  );
  handle('settings:update', (changes) => settings.update(changes));
}

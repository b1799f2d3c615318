import { app, dialog, shell } from 'electron';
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
  handle('app:dismiss-warning', dismissWarning);
  handle('app:show-in-folder', (path) => shell.showItemInFolder(path));
  handle('app:choose-folder', async ({ title }, window) => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      properties: ['openDirectory', 'createDirectory'],
    });
    return filePaths[0];
  });
  handle('settings:update', (changes) => settings.update(changes));
}

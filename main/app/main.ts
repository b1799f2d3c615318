import { join } from 'node:path';
import { app } from 'electron';
import { twoforkHome } from '../platform/home';
import { installAppHandlers } from './app-handlers';
import { installBackground } from './background/install';
import { installDetails } from './details/install';
import { mainWindow, onMainWindow, showWindow } from './main-window';
import { lockDown } from './security';
import type { AppServices } from './services';
import { openSettings } from './settings';
import { warn } from './warnings';

app.setPath('userData', join(twoforkHome(), 'chromium'));
lockDown();
app.on('window-all-closed', () => {});
void app.whenReady().then(() => {
  const settings = openSettings();
  const services: AppServices = {
    showWindow,
    mainWindow,
    onMainWindow,
    launchedHidden: process.argv.includes('--hidden'),
    settings,
    queue: { add() {}, isRunning: () => false, cancel: async () => {}, onProgress() {}, onBatchEnd() {} },
    warn,
  };
  installAppHandlers(settings);
  installDetails(services);
  installBackground(services);
  if (!services.launchedHidden) showWindow();
});

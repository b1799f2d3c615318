import { join } from 'node:path';
import { app } from 'electron';
import * as v from 'valibot';
import { absolutePathSchema } from '../../shared/ipc/job-schemas';
import { historyInThread } from '../engine/in-thread';
import { twoforkHome } from '../platform/home';
import { installAppHandlers } from './app-handlers';
import { installBackground } from './background/install';
import { installDetails } from './details/install';
import { pathsAmong } from './launch-arguments';
import { resourcePath } from './locations';
import { mainWindow, onMainWindow, showWindow } from './main-window';
import { installQueue } from './queue/install';
import { lockDown } from './security';
import type { AppServices } from './services';
import { openSettings } from './settings';
import { warnOfFailure } from './warnings';

/** Lets the window draw first. A job that starts sooner does the recovery itself. */
const RECOVERY_DELAY_MS = 2000;

const handOverSchema = v.object({ paths: v.array(absolutePathSchema), hidden: v.boolean() });

function installServices(launchedHidden: boolean): AppServices {
  const settings = openSettings();
  const queue = installQueue(settings);
  const services = { showWindow, mainWindow, onMainWindow, launchedHidden, settings, queue };
  installAppHandlers(settings);
  installDetails();
  installBackground(services);
  return services;
}

export function startApp(args: string[]): void {
  const launch = { paths: pathsAmong(args), hidden: args.includes('--hidden') };
  // The lock lies in this folder, so there is one app for each Twofork home.
  app.setPath('userData', join(twoforkHome(), 'chromium'));
  if (!app.requestSingleInstanceLock(launch)) {
    app.exit();
    return;
  }
  lockDown();
  if (process.platform === 'win32') app.setAppUserModelId('org.twofork.app');
  app.setAboutPanelOptions({
    applicationName: 'Twofork',
    applicationVersion: app.getVersion(),
    iconPath: resourcePath('icons', 'icon.png'),
  });

  const ready = app.whenReady().then(() => {
    // macOS gives a login item no arguments.
    launch.hidden ||= process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin;
    return installServices(launch.hidden);
  });
  const open = async (request: typeof launch): Promise<void> => {
    const { queue } = await ready;
    const { paths, hidden } = request;
    if (paths.length > 0) queue.add(paths);
    if (!hidden) showWindow(paths.length > 0 ? 'convert' : undefined);
  };
  app.on('second-instance', (_event, _argv, _folder, handedOver) => {
    if (v.is(handOverSchema, handedOver)) void open(handedOver);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open({ paths: [path], hidden: false });
  });
  app.on('activate', () => void open({ paths: [], hidden: false }));
  // The main window decides when to quit. With no listener here, Electron would.
  app.on('window-all-closed', () => {});
  void open(launch);
  void ready.then(() => setTimeout(() => historyInThread.recover().catch(warnOfFailure), RECOVERY_DELAY_MS));
}

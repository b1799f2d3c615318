import { setTimeout as sleep } from 'node:timers/promises';
import { app, type BrowserWindow, dialog } from 'electron';
import { type Background, isBusy, workUnderWay } from './background';
import { hasTray } from './tray-presence';

/** At login the desktop's panel may start after the app. */
const TRAY_CHECKS = 5;
const TRAY_CHECK_PAUSE_MS = 1000;
/** A rule on a share that hangs must not keep the app from quitting. The next run recovers its batch. */
const LONGEST_STOP_MS = 15_000;

const ANSWERS = ['stay', 'quit when done', 'stop'] as const;

async function askBeforeQuitting(
  window: BrowserWindow | undefined,
  doing = 'working',
): Promise<(typeof ANSWERS)[number] | undefined> {
  const question = {
    type: 'question' as const,
    title: 'Quit Twofork?',
    message: `Twofork is still ${doing}.`,
    detail: 'If you stop now, finished files stay finished and the rest stay as they were.',
    buttons: [`Keep ${doing}`, 'Quit when done', 'Stop and quit'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  };
  const isOnScreen = window?.isVisible() && !window.isMinimized();
  const { response } = await (window && isOnScreen
    ? dialog.showMessageBox(window, question)
    : dialog.showMessageBox(question));
  return ANSWERS[response];
}

/** Decides what closing the window and quitting do. */
export function installClosing(background: Background): { isQuitting(): boolean } {
  const { services, preferences, rules, quick, undo } = background;
  let phase: 'running' | 'asking' | 'stopping' | 'quitting' = 'running';
  let waitForEnd: NodeJS.Timeout | undefined;

  async function quit(): Promise<void> {
    clearInterval(waitForEnd);
    phase = 'asking';
    const answer = await askBeforeQuitting(services.mainWindow(), workUnderWay(background));
    if (answer !== 'stop') {
      phase = 'running';
      if (answer === 'quit when done') waitForEnd = setInterval(() => isBusy(background) || app.quit(), 250);
      return;
    }
    phase = 'stopping';
    const stopped = Promise.allSettled([
      services.queue.cancel(),
      quick.cancel(),
      rules.close(),
      undo.finish(),
    ]);
    await Promise.race([stopped, sleep(LONGEST_STOP_MS)]);
    phase = 'quitting';
    // Electron ignores a quit that is asked for while it is still handling the one that was prevented.
    setImmediate(() => app.quit());
  }

  async function putAway(window: BrowserWindow): Promise<void> {
    if (!preferences.get().keepRunning) return app.quit();
    if (await hasTray()) return window.isDestroyed() ? undefined : window.hide();
    // With no icon to click, a hidden window would be out of reach.
    const hasWork = isBusy(background) || rules.list().some(({ rule }) => rule.enabled);
    if (!hasWork) app.quit();
    else if (!window.isDestroyed()) window.minimize();
  }

  app.on('before-quit', (event) => {
    // macOS calls off a logout when a quit is prevented, so an idle app waits for nothing.
    if (phase === 'running' && !isBusy(background)) {
      phase = 'quitting';
      void rules.close();
    }
    if (phase === 'quitting') return;
    event.preventDefault();
    if (phase === 'running') void quit();
  });
  services.onMainWindow((window) => {
    window.on('close', (event) => {
      if (phase === 'quitting') return;
      event.preventDefault();
      void putAway(window);
    });
  });
  return { isQuitting: () => phase === 'quitting' };
}

/** After a start without a window, opens one unless there is a tray icon to reach the app by. */
export async function stayReachable({ services }: Background): Promise<void> {
  if (!services.launchedHidden) return;
  for (let check = 0; check < TRAY_CHECKS; check++) {
    if (services.mainWindow() || (await hasTray())) return;
    await sleep(TRAY_CHECK_PAUSE_MS);
  }
  if (!services.mainWindow()) services.showWindow('watch');
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from '@playwright/test';
import { SANDBOX_SWITCHES } from '../../../resources/scripts/project.mjs';

/**
 * Starts an app as a user would, and hands its first page to `use` through the remote debugging port.
 * Unlike Playwright's own launcher, this puts nothing into the main process, so it suits a packaged app.
 */
export async function withAttachedApp(program, args, options, use) {
  const app = spawn(program, [...SANDBOX_SWITCHES, '--remote-debugging-port=0', ...args], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  // Chromium's other processes share the pipe, and write to the profile for as long as they live.
  const exited = once(app, 'close');
  try {
    const address = await new Promise((resolve, reject) => {
      let log = '';
      app.stderr.on('data', (chunk) => {
        const found = /(ws:\S+)\n/.exec((log += chunk));
        if (found) resolve(found[1]);
      });
      exited.then(() => reject(new Error(`The app did not start:\n${log}`)), reject);
    });
    const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
    return await use(context.pages()[0] ?? (await context.waitForEvent('page')));
  } finally {
    if (app.exitCode === null && app.signalCode === null) process.kill(-app.pid, 'SIGKILL');
    await exited;
  }
}

import fs from 'node:fs';
import { join } from 'node:path';
import type { ElectronApplication } from '@playwright/test';
import { release } from '../../main/engine/history/claims';
import { DEFAULT_OPTIONS } from '../../shared/model/options';
import { answerOpenDialog, drop, expectAccessible, setTheme } from './support/actions';
import { expect } from './support/app';
import { type Desktop, test } from './support/desktop';
import { occupy, savePresets } from './support/home';
import { namesIn, saveRule, writeSingle } from './support/rules';

const windowCount = (app: ElectronApplication) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length);
const exitOf = (app: ElectronApplication) => {
  const child = app.process();
  return () => child.exitCode === 0;
};

async function closeWindow(desktop: Desktop) {
  await expect.poll(() => desktop.stateOf('Twofork')).toBeDefined();
  desktop.run('xdotool', 'search', '--onlyvisible', '--name', '^Twofork$', 'windowactivate', '--sync');
  desktop.run('xdotool', 'key', 'alt+F4');
}

const QUESTION = 'Quit Twofork?';

async function answer(desktop: Desktop, ...keys: string[]) {
  await expect.poll(() => desktop.stateOf(QUESTION)).toBeDefined();
  desktop.run('xdotool', 'search', '--onlyvisible', '--name', '^Quit Twofork', 'windowactivate', '--sync');
  desktop.run('xdotool', 'key', '--delay', '100', ...keys);
  await expect.poll(() => desktop.stateOf(QUESTION)).toBeUndefined();
}

test('the real menu converts without a window, notifies once, opens the result and undoes', async ({
  desktop,
  start,
  home,
  work,
}) => {
  const preset = {
    id: 'p',
    name: 'R&D',
    options: { ...DEFAULT_OPTIONS, sidecar: 'percent' },
    destination: { mode: 'folder', path: join(work, 'a&b') },
  };
  savePresets(home, [preset]);
  const files = ['One.as', 'Two.as'].map((name) => writeSingle(join(work, name)));
  await desktop.startTray();
  const app = await start({ args: ['--hidden'], env: desktop.env });
  await expect.poll(desktop.iconState).toBe('idle');
  await answerOpenDialog(app, files);
  await app.evaluate(
    ({ shell }) => void (shell.showItemInFolder = (path) => ((globalThis as any).shown = path)),
  );
  const shown = () => app.evaluate(() => (globalThis as any).shown);

  await desktop.clickInTray('AppleDouble', () => desktop.notifications().length);
  expect(namesIn(work)).toEqual(['._One', '._Two', 'One', 'One.as', 'Two', 'Two.as']);
  expect(desktop.notifications()).toEqual([{ title: 'Converted 2 files', body: `AppleDouble, in ${work}` }]);
  await expect.poll(async () => (desktop.run('dunstctl', 'action'), shown())).toBe(join(work, 'One'));

  await desktop.clickInTray('undo', () => desktop.notifications().length > 1);
  expect(namesIn(work)).toEqual(['One.as', 'Two.as']);

  await desktop.clickInTray('preset', () => desktop.notifications().length > 2, 'Right', 'Return');
  expect(namesIn(join(work, 'a&b'))).toEqual(['%One', '%Two', 'One', 'Two']);
  expect(desktop.notifications()[2]!.body).toBe(`R&amp;D, in ${work}/a&amp;b`);
  await desktop.clickInTray(
    'recent',
    async () => (await shown()) === join(work, 'a&b/One'),
    'Right',
    'Return',
  );
  expect(await windowCount(app)).toBe(0);
  await desktop.clickInTray('quit', exitOf(app));
});

test('watching goes on with the window closed, pauses from the menu, and asks for attention', async ({
  desktop,
  launch,
  home,
  work,
}) => {
  const { inbox, out } = saveRule(home, work);
  await desktop.startTray();
  const { page } = await launch({ env: desktop.env });
  await closeWindow(desktop);
  await expect.poll(() => desktop.stateOf('Twofork')).toBeUndefined();
  for (const name of ['A', 'B', 'C']) writeSingle(join(inbox, `${name}.as`));
  await expect
    .poll(desktop.notifications)
    .toEqual([{ title: 'Converted 3 files', body: 'From the watch folder Inbox' }]);

  const status = async () =>
    (await page.evaluate(() => (window as any).twofork.invoke('watch:rules'))).value[0].status;
  await desktop.clickInTray('pause', async () => (await status()).state === 'paused');
  writeSingle(join(inbox, 'D.as'));
  await expect.poll(async () => (await status()).waiting.count).toBe(1);
  expect(namesIn(out)).not.toContain('D');
  await desktop.clickInTray('pause', async () => (await status()).state !== 'paused');
  await expect.poll(() => namesIn(out)).toContain('D');

  fs.rmSync(inbox, { recursive: true });
  await expect.poll(desktop.iconState).toBe('attention');
  await desktop.clickInTray('open', () => desktop.stateOf('Twofork'));
});

test('the drop target stays on top and converts, and quitting in mid-batch asks first', async ({
  desktop,
  start,
  home,
  work,
}) => {
  await desktop.startTray();
  const app = await start({ args: ['--hidden'], env: desktop.env });
  await desktop.clickInTray('drop target', () => windowCount(app));
  const target = await app.firstWindow();
  await expect.poll(() => desktop.stateOf('Twofork drop target')).toContain('_NET_WM_STATE_ABOVE');
  await target.getByRole('combobox', { name: 'Convert to' }).selectOption({ label: 'To AppleDouble' });
  for (const theme of ['dark', 'light'] as const) {
    await setTheme(app, target, theme);
    await expectAccessible(target);
  }

  const cut = writeSingle(join(work, 'Cut.as'));
  fs.truncateSync(cut, 70);
  await drop(target, [cut]);
  await expect(target.getByText('Could not convert Cut.as')).toBeVisible();
  await expect.poll(desktop.iconState).toBe('attention');

  const claim = occupy(work, home);
  await drop(target, [writeSingle(join(work, 'Note.as'))]);
  await expect.poll(desktop.iconState).toBe('busy');
  await desktop.clickInTray('quit', () => desktop.stateOf(QUESTION));
  await answer(desktop, 'Escape');
  await expect(target.getByText('Converting…')).toBeVisible();
  const hasExited = exitOf(app);
  await desktop.clickInTray('quit', () => desktop.stateOf(QUESTION));
  await answer(desktop, 'Right', 'Return');
  expect(hasExited()).toBe(false);
  release(claim);
  await expect.poll(hasExited).toBe(true);
  expect(namesIn(work)).toEqual(['._Note', 'Cut.as', 'Note', 'Note.as']);
});

test('with no tray, a hidden start opens the window, closing it minimises it, and a batch can be stopped to quit', async ({
  desktop,
  launch,
  home,
  work,
}) => {
  const { inbox, out } = saveRule(home, work);
  const { app, page } = await launch({ args: ['--hidden'], env: desktop.env });
  // The window has only just opened, and may not take keys yet.
  await expect(async () => {
    await closeWindow(desktop);
    await expect
      .poll(() => desktop.stateOf('Twofork'), { timeout: 10_000 })
      .toContain('_NET_WM_STATE_HIDDEN');
  }).toPass({ timeout: 30_000 });
  writeSingle(join(inbox, 'Note.as'));
  await expect.poll(() => namesIn(out)).toEqual(['._Note', 'Note']);

  occupy(work, home);
  await page.evaluate(
    (path) => void (window as any).twofork.invoke('quick:convert', [path]),
    writeSingle(join(work, 'Never.as')),
  );
  await page.evaluate(() => (window as any).twofork.invoke('watch:rules'));
  const hasExited = exitOf(app);
  await app.evaluate(({ app }) => app.quit());
  await answer(desktop, 'Right', 'Right', 'Return');
  await expect.poll(hasExited).toBe(true);
  expect(namesIn(work)).toEqual(['Inbox', 'Never.as', 'Out']);
});

// What the tray and the drop target do beyond converting, and how they cope with other desktops.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import type { ElectronApplication, Page } from '@playwright/test';
import { dotUnderscore, finderInfo } from '../support/apple-bytes';
import { ESSENTIAL, HOUSEKEEPING } from '../support/worth';
import { answerOpenDialog, drop, expectAccessible, goTo } from './support/actions';
import { expect, PLAIN_TAR, test } from './support/app';
import { namesIn, saveRule, writeSingle } from './support/rules';

const invoke = (page: Page, channel: string, argument?: unknown) =>
  page.evaluate(
    ([channel, argument]) => (window as any).twofork.invoke(channel, argument),
    [channel, argument],
  );

async function showDropTarget(app: ElectronApplication, page: Page) {
  const opened = app.waitForEvent('window');
  await invoke(page, 'background:update', { showDropTarget: true });
  const target = await opened;
  await target.getByText('Drop files here').waitFor();
  return target;
}

/** Keeps each menu that the tray is given. `tray.spec.ts` clicks the real one. */
async function spyOnTrayMenu(app: ElectronApplication) {
  await app.evaluate(({ Menu }) => {
    const build = Menu.buildFromTemplate;
    Menu.buildFromTemplate = (template) => {
      if (template.some(({ label }) => label === 'Show drop target')) (globalThis as any).trayMenu = template;
      return build(template);
    };
  });
  const labels = () =>
    app.evaluate(() => ((globalThis as any).trayMenu ?? []).map(({ label }: any) => label));
  return {
    labels,
    async click(label: string) {
      await expect.poll(labels).toContain(label);
      await app.evaluate(
        (_, label) => (globalThis as any).trayMenu.find((item: any) => item.label === label).click(),
        label,
      );
    },
  };
}

test('a dropped archive is opened in one click, from the drop target and from the menu', async ({
  launch,
  work,
}) => {
  const tarOf = (name: string) => {
    fs.writeFileSync(join(work, name), 'data');
    fs.writeFileSync(join(work, `._${name}`), dotUnderscore(finderInfo(), {}, 'fork'));
    execFileSync('tar', ['-cf', `${name}.tar`, `._${name}`, name], { cwd: work, env: PLAIN_TAR });
    return join(work, `${name}.tar`);
  };
  const { app, page } = await launch();
  const menu = await spyOnTrayMenu(app);
  const target = await showDropTarget(app, page);
  await drop(target, [tarOf('Letter')]);
  await expect(target.getByRole('button', { name: 'Open it' })).toContainText('Letter.tar was not opened');
  await expectAccessible(target);
  await target.getByRole('button', { name: 'Open it' }).click();
  await expect(page.getByRole('treeitem', { name: /^Letter(?!\.tar)/ })).toBeVisible();

  await drop(target, [tarOf('Poem')]);
  await menu.click('Open it (Poem.tar)');
  await expect(page.getByRole('treeitem', { name: /^Poem(?!\.tar)/ })).toBeVisible();
  await expect.poll(menu.labels).not.toContain('Open it (Poem.tar)');
});

test('the menu and the drop target preview a clean in the window, export at once, and undo both', async ({
  launch,
  work,
}) => {
  const files = { Photo: 'data', '._Photo': HOUSEKEEPING, Font: '', '._Font': ESSENTIAL };
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(work, name), content);
  const all = namesIn(work);
  const { app, page } = await launch();
  const menu = await spyOnTrayMenu(app);
  const target = await showDropTarget(app, page);
  const clean = page.getByRole('button', { name: 'Clean up…' });

  await answerOpenDialog(app, [work]);
  await menu.click('Clean up ._ files…');
  await expect(clean).toBeEnabled();
  expect(namesIn(work)).toEqual(all);
  await clean.click();
  await page.getByRole('dialog').locator('[type=submit]').click();
  await expect.poll(() => namesIn(work)).toEqual(['._Font', 'Font', 'Photo']);
  await menu.click('Undo last (1 item cleaned)');
  await expect.poll(() => namesIn(work)).toEqual(all);

  await target.getByRole('combobox').selectOption({ label: 'Clean up ._ files' });
  await drop(target, [work]);
  await expect(clean).toBeEnabled();
  expect(namesIn(work)).toEqual(all);

  const [note, copies] = [join(work, 'Note.as'), join(work, 'Copies')];
  writeSingle(note);
  await answerOpenDialog(app, [copies]);
  await target.getByRole('combobox').selectOption({ label: 'Open on this computer' });
  await drop(target, [note]);
  await expect(target.getByRole('main')).toContainText('Exported Note.as');
  expect(namesIn(copies)).toEqual(['Note.txt']);
  await menu.click('Undo last (1 item exported)');
  await expect.poll(() => fs.existsSync(join(copies, 'Note.txt'))).toBe(false);
  await answerOpenDialog(app, [work]);
  await menu.click('Open on this computer…');
  await expect(target.getByRole('main')).toContainText('Exported');
});

test('an idle app lets a quit through at once, as a logout on macOS needs', async ({
  launch,
  home,
  work,
}) => {
  const { inbox, out } = saveRule(home, work);
  writeSingle(join(inbox, 'Note.as'));
  const { app, page } = await launch();
  await expect.poll(() => namesIn(out)).toContain('Note');
  await expect.poll(async () => (await invoke(page, 'watch:rules')).value[0].status.state).toBe('watching');
  const child = app.process();
  const prevented = await app.evaluate(({ app }) => {
    const answers: boolean[] = [];
    app.once('before-quit', (event) => answers.push(event.defaultPrevented));
    app.quit();
    return answers;
  });
  expect(prevented).toEqual([false]);
  await expect.poll(() => child.exitCode).toBe(0);
});

test('on a desktop that refuses notifications and window placement, nothing goes unseen', async ({
  launch,
  work,
}) => {
  const { app, page } = await launch();
  // As Electron 45 behaves in an unsigned macOS build, and on Wayland.
  await app.evaluate(({ app, BrowserWindow, Notification, screen, Tray }) => {
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      setImmediate(() => this.emit('failed', {}, 'UNErrorDomain error 1'));
    };
    Tray.prototype.setTitle = (title) => void ((globalThis as any).trayTitle = title);
    app.commandLine.getSwitchValue = (name) => (name === 'ozone-platform' ? 'wayland' : '');
    BrowserWindow.prototype.showInactive = () => {};
    screen.getCursorScreenPoint = () => {
      throw new Error('Not supported on Wayland');
    };
  });
  const target = await showDropTarget(app, page);
  const window = await app.browserWindow(target);
  await expect.poll(() => window.evaluate((window) => window.isVisible())).toBe(true);
  await drop(target, [writeSingle(join(work, 'Note.as'))]);
  await expect.poll(() => app.evaluate(() => (globalThis as any).trayTitle)).toBeTruthy();

  await goTo(page, 'Settings');
  await expect(page.getByText('The system is not showing Twofork’s notifications.')).toBeVisible();
  await expect(page.getByText('To keep it on top, use the menu of its title bar.')).toBeVisible();
});

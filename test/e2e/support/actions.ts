import { type ElectronApplication, expect, type Locator, type Page } from '@playwright/test';
import axe from 'axe-core';

/** A drag from outside the app, as the system delivers it. It has just come over the middle of the page. */
export async function beginDrag(page: Page, files: string[]) {
  const session = await page.context().newCDPSession(page);
  const centre = await page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
  const data = { items: [], files, dragOperationsMask: 1 };
  const send = (type: 'dragEnter' | 'dragOver' | 'drop', point = centre) =>
    session.send('Input.dispatchDragEvent', { type, ...point, data });
  await send('dragEnter');
  return {
    move: () => send('dragOver'),
    leave: () => send('dragOver', { x: -10, y: -10 }),
    // The session ends with the page. Detaching it while the page is busy can deadlock Electron 25.
    release: () => send('drop'),
  };
}

export async function drop(page: Page, files: string[]) {
  const drag = await beginDrag(page, files);
  await drag.move();
  await drag.release();
}

export function goTo(page: Page, screen: 'Convert' | 'Watch folders' | 'History' | 'Settings') {
  return page.getByRole('navigation', { name: 'Screens' }).getByRole('button', { name: screen }).click();
}

/** The system's file dialogs cannot be driven, so these answer in their place. */
export function answerOpenDialog(app: ElectronApplication, filePaths: string[]) {
  return app.evaluate(({ dialog }, filePaths) => {
    dialog.showOpenDialog = async () => ({ canceled: filePaths.length === 0, filePaths });
  }, filePaths);
}

export function answerSaveDialog(app: ElectronApplication, filePath: string) {
  return app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, filePath);
}

export async function resizeWindow(app: ElectronApplication, page: Page, width: number, height: number) {
  const window = await app.browserWindow(page);
  await window.evaluate((window, [width, height]) => window.setSize(width, height), [width, height]);
  await page.waitForFunction((width) => innerWidth === width, width);
}

export async function setTheme(app: ElectronApplication, page: Page, theme: 'light' | 'dark') {
  await app.evaluate(({ nativeTheme }, theme) => void (nativeTheme.themeSource = theme), theme);
  await page.waitForFunction((theme) => matchMedia(`(prefers-color-scheme: ${theme})`).matches, theme);
}

/** Fails on any serious or critical axe-core finding in what the page shows now. */
export async function expectAccessible(page: Page) {
  // In the middle of a transition, colours have less contrast than before or after it.
  await page.waitForFunction(() =>
    document.getAnimations().every(({ playState }) => playState !== 'running'),
  );
  await page.evaluate(`if (!window.axe) { ${axe.source} }`);
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ['violations'] })`);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))).toEqual([]);
}

export async function tabTo(page: Page, target: Locator) {
  await expect(target).toBeEnabled();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`Tab never reaches ${target}`);
}

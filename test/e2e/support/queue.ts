import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ElectronApplication, expect, type Page } from '@playwright/test';
import { answerOpenDialog } from './actions';
import { SAMPLES } from './app';

export const SAMPLE_ITEMS = '7 files and 2 folders';
export const SAMPLE_ROWS = 9;

export const rows = (page: Page) => page.getByRole('tree', { name: 'Queue' }).getByRole('treeitem');
export const row = (page: Page, name: string) =>
  rows(page).filter({ has: page.locator('.name').getByText(name, { exact: true }) });
export const footer = (page: Page) => page.locator('footer');
export const overview = (page: Page) => page.getByRole('region', { name: 'Overview' });
export const suggestion = (page: Page) => page.getByRole('region', { name: 'Suggestion' });
export const ending = (page: Page) => page.getByRole('region', { name: 'Result' });
export const showAll = (page: Page) => page.getByLabel('Show', { exact: true }).selectOption('all');
export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const press = (page: Page, name: string) =>
  footer(page).getByRole('button', { name, exact: true }).click();
export const expectStatus = (page: Page, text: string | RegExp) =>
  expect(footer(page).getByRole('status')).toHaveText(text);

export function copySamples(work: string) {
  cpSync(SAMPLES, join(work, 'Samples'), { recursive: true });
  return join(work, 'Samples');
}

/** Every path under a folder, sorted. */
export const tree = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

/** The "Read Me" sample under another real name of the same length, 7 bytes. */
export function singleNamed(name: string) {
  const bytes = readFileSync(join(SAMPLES, 'Read Me.as'));
  bytes.write(name.padEnd(7, '_'), bytes.indexOf('Read Me'), 7);
  return bytes;
}

/** A folder of AppleSingle files named f000000 and up. */
export function manySingles(folder: string, count: number) {
  mkdirSync(folder);
  for (let index = 0; index < count; index++) {
    const name = `f${String(index).padStart(6, '0')}`;
    writeFileSync(join(folder, `${name}.as`), singleNamed(name));
  }
  return folder;
}

/** An AppleSingle file whose data fork is cut short. */
export function damagedSingle(path: string) {
  writeFileSync(path, singleNamed('Damaged').subarray(0, -20));
  return path;
}

export async function saveIn(app: ElectronApplication, page: Page, folder: string) {
  await answerOpenDialog(app, [folder]);
  await page.getByLabel('Save', { exact: true }).selectOption('In a folder…');
  await expect(page.getByLabel('Save', { exact: true })).toHaveValue('folder');
}

export const chooseReplace = (page: Page) =>
  page.getByLabel('Save', { exact: true }).selectOption('Replace originals');

export async function replace(page: Page) {
  await press(page, 'Replace…');
  await button(page, 'Replace').click();
}

/** Waits for the item to be enabled, as a user must. */
export async function chooseMenuItem(app: ElectronApplication, label: string) {
  const click = () =>
    app.evaluate(({ Menu }, label) => {
      const items = Menu.getApplicationMenu()!.items.flatMap(({ submenu }) => submenu!.items);
      const item = items.find((item) => item.label === label)!;
      if (item.enabled) item.click();
      return item.enabled;
    }, label);
  await expect.poll(click).toBe(true);
}

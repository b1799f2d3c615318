// The built pages in current Chromium. What they ask of the main process goes to a real app, through its own window.
import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { root } from '../../resources/scripts/project.mjs';
import { drop, expectAccessible, goTo } from '../e2e/support/actions';
import { expect, test } from '../e2e/support/app';
import { launchChromium } from '../e2e/support/chromium';
import {
  button,
  copySamples,
  expectStatus,
  press,
  row,
  SAMPLE_ITEMS,
  saveIn,
  tree,
} from '../e2e/support/queue';

/** A browser loads no modules from `file:`. Every request here is answered from dist/, and none is sent. */
const ORIGIN = 'http://localhost';

/** A browser hides a dropped file's path, so dropped files are taken to lie in `folder`. */
function installBridge(folder: string) {
  const page = window as any;
  const events = new EventTarget();
  page.deliver = (event: string, detail: unknown) => events.dispatchEvent(new CustomEvent(event, { detail }));
  page.twofork = {
    invoke: page.invokeInApp,
    subscribe(event: string, listener: (payload: unknown) => void) {
      const forward = ({ detail }: any) => listener(detail);
      events.addEventListener(event, forward);
      void page.listenInApp(event);
      return () => events.removeEventListener(event, forward);
    },
    pathOf: (file: File) => `${folder}/${file.name}`,
  };
}

async function pageBackedBy(browser: Browser, inApp: Page, folder: string) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  const complaints: string[] = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
  await page.route('**', (route) =>
    route.fulfill({ path: join(root, 'dist/renderer', new URL(route.request().url()).pathname) }),
  );

  await inApp.exposeFunction('deliver', (...sent: unknown[]) =>
    page.evaluate((sent) => void (window as any).deliver?.(...sent), sent).catch(() => {}),
  );
  await page.exposeFunction('invokeInApp', (...asked: unknown[]) =>
    inApp.evaluate((asked) => (window as any).twofork.invoke(...asked), asked),
  );
  const heard = new Set<string>();
  await page.exposeFunction('listenInApp', (event: string) => {
    if (heard.has(event)) return;
    heard.add(event);
    return inApp.evaluate((event) => {
      const { twofork, deliver } = window as any;
      twofork.subscribe(event, (payload: unknown) => deliver(event, payload));
    }, event);
  });
  await page.addInitScript(installBridge, folder);
  return { page, complaints };
}

async function expectSound(page: Page, name: string) {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await page.screenshot({
      path: test.info().outputPath(`${name} ${colorScheme}.png`),
      animations: 'disabled',
    });
    await expectAccessible(page);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), name).toBe(0);
}

test('a folder is dropped, inspected, converted and undone, and every screen is sound', async ({
  launch,
  work,
}) => {
  const { app, page: inApp } = await launch();
  const browser = await launchChromium();
  try {
    const { page, complaints } = await pageBackedBy(browser, inApp, work);
    await page.goto(`${ORIGIN}/index.html`);
    await expect(button(page, 'Try the sample files')).toBeVisible();
    await expectSound(page, 'empty');

    await drop(page, [copySamples(work)]);
    await saveIn(app, page, join(work, 'out'));
    await expectStatus(page, `${SAMPLE_ITEMS} ready`);
    await expectSound(page, 'planned');

    await row(page, 'Tuning Fork.as').click();
    const details = page.getByRole('complementary', { name: 'Details' });
    await expect(details).toContainText('rsrc');
    for (const name of ['Info', 'Entries', 'Attributes', 'Resources', 'Names']) {
      await details.getByRole('tab', { name }).click();
      await expectSound(page, name);
    }

    await press(page, 'Convert');
    await expectStatus(page, `${SAMPLE_ITEMS} done`);
    expect(tree(join(work, 'out'))).toContain('Samples/._Tuning Fork');
    for (const screen of ['Watch folders', 'History', 'Settings', 'Convert'] as const) {
      await goTo(page, screen);
      await expectSound(page, screen);
    }
    await press(page, 'Undo');
    await expect.poll(() => tree(work)).not.toContain('out/Samples/._Tuning Fork');

    await page.goto(`${ORIGIN}/drop-target/index.html`);
    await expectSound(page, 'drop target');
    expect(complaints).toEqual([]);
  } finally {
    await browser.close();
  }
});

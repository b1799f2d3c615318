import { join } from 'node:path';
import type { ElectronApplication, Page } from '@playwright/test';
import { beginDrag, drop } from './support/actions';
import { expect, SAMPLES } from './support/app';
import { test } from './support/desktop';
import { button, expectStatus, footer, SAMPLE_ITEMS } from './support/queue';
import { namesIn, writeSingle } from './support/rules';

const hint = (page: Page) => page.getByText('Drop to add');

async function openDropTarget(app: ElectronApplication, page: Page) {
  const opening = app.waitForEvent('window');
  await page.evaluate(`twofork.invoke('background:update', { showDropTarget: true })`);
  const target = await opening;
  await target.getByRole('combobox', { name: 'Convert to' }).selectOption({ label: 'To AppleDouble' });
  return target;
}

/** Covers the page with an element that is replaced whenever a drag touches it, as a row may be. */
const coverWithRestlessElement = (page: Page) =>
  page.evaluate(() => {
    const cover = () => {
      const element = document.body.appendChild(document.createElement('div'));
      element.style.cssText = 'position: fixed; inset: 0';
      element.ondragenter = element.ondragover = () => {
        element.remove();
        cover();
      };
    };
    cover();
  });

test('the window takes files dragged from another program', async ({ launch, desktop }) => {
  const { page } = await launch({ env: desktop.env });
  await desktop.dragOnto('Twofork', [SAMPLES], () => hint(page).isVisible());
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
});

test('so does the drop target', async ({ launch, desktop, work }) => {
  const { app, page } = await launch({ env: desktop.env });
  const target = await openDropTarget(app, page);
  const files = ['One.as', 'Two.as'].map((name) => writeSingle(join(work, name)));
  await desktop.dragOnto('Twofork drop target', files, () => target.locator('.isHovered').isVisible());
  await expect.poll(() => namesIn(work)).toEqual(['._One', '._Two', 'One', 'One.as', 'Two', 'Two.as']);
});

test('files are taken when the list goes from under them', async ({ launch }) => {
  const { page } = await launch();
  await drop(page, [SAMPLES]);
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
  const drag = await beginDrag(page, [join(SAMPLES, 'Read Me.as')]);
  await expect(hint(page)).toBeVisible();
  await button(page, 'Clear').dispatchEvent('click');
  await expect(footer(page)).toBeHidden();
  await drag.release();
  await expectStatus(page, '1 item ready');
  await expect(hint(page)).toBeHidden();
});

test('both windows take files over an element that keeps being replaced', async ({ launch, work }) => {
  const { app, page } = await launch();
  await coverWithRestlessElement(page);
  await drop(page, [SAMPLES]);
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);

  const target = await openDropTarget(app, page);
  await coverWithRestlessElement(target);
  await drop(target, [writeSingle(join(work, 'Note.as'))]);
  await expect.poll(() => namesIn(work)).toEqual(['._Note', 'Note', 'Note.as']);
});

test('a drag that ends elsewhere leaves the window usable', async ({ launch }) => {
  const { page } = await launch();
  const drag = await beginDrag(page, [SAMPLES]);
  await drag.move();
  await expect(hint(page)).toBeVisible();
  await drag.leave();
  await expect(hint(page)).toBeHidden();

  // The page hears nothing of a drag that leaves from an element which is gone.
  await beginDrag(page, [SAMPLES]);
  await expect(hint(page)).toBeVisible();
  await page.mouse.move(200, 200);
  await expect(hint(page)).toBeHidden();
  await button(page, 'Options').click();
  await expect(page.getByRole('dialog')).toBeVisible();
  await drop(page, [SAMPLES]);
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
});

import { join } from 'node:path';
import { attributesOf } from '../support/attributes';
import { drop } from './support/actions';
import { expect, SAMPLES, test } from './support/app';
import { button, expectStatus, press, SAMPLE_ITEMS, saveIn } from './support/queue';

test('a folder goes into a zip, and the zip onto a Samba share', async ({ launch, work }) => {
  const { app, page } = await launch();
  for (const [source, target, out] of [
    [SAMPLES, 'Zip', 'zipped'],
    [join(work, 'zipped/samples.zip'), 'Samba', 'share'],
  ]) {
    await drop(page, [source]);
    await page.getByLabel('More targets').selectOption(target);
    await saveIn(app, page, join(work, out));
    await expectStatus(page, `${SAMPLE_ITEMS} ready`);
    await press(page, 'Convert');
    await expectStatus(page, `${SAMPLE_ITEMS} done`);
    await button(page, 'Clear').click();
  }
  expect(Object.keys(attributesOf(join(work, 'share/samples/Read Me')))).toContain('org.netatalk.Metadata');
});

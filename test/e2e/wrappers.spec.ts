import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { drop } from './support/actions';
import { expect, SAMPLES, test } from './support/app';
import { button, expectStatus, press, SAMPLE_ROWS, saveIn } from './support/queue';

test('a folder goes into a zip, and the zip onto a Samba share', async ({ launch, work }) => {
  const { app, page } = await launch();
  for (const [source, target, out] of [
    [SAMPLES, 'Zip', 'zipped'],
    [join(work, 'zipped/samples.zip'), 'Samba', 'share'],
  ]) {
    await drop(page, [source]);
    await page.getByLabel('More targets').selectOption(target);
    await saveIn(app, page, join(work, out));
    await expectStatus(page, `${SAMPLE_ROWS} items ready`);
    await press(page, 'Convert');
    await expectStatus(page, `${SAMPLE_ROWS} items done`);
    await button(page, 'Clear').click();
  }
  const attributes = execFileSync(
    'getfattr',
    ['--absolute-names', '-d', join(work, 'share/samples/Read Me')],
    { encoding: 'utf8' },
  );
  expect(attributes).toContain('user.org.netatalk.Metadata=');
});

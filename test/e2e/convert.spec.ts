import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, SANDBOX_SWITCHES } from '../../resources/scripts/project.mjs';
import { attributesOf } from '../support/attributes';
import { targetFormats } from '../../main/stores/formats';
import { answerOpenDialog, answerSaveDialog, drop } from './support/actions';
import { electronPath, expect, SAMPLES, test } from './support/app';
import {
  button,
  chooseMenuItem,
  copySamples,
  expectStatus,
  press,
  row,
  rows,
  SAMPLE_ITEMS,
  saveIn,
  showAll,
  singleNamed,
  tree,
} from './support/queue';

test('a dropped folder is planned, replanned, converted and verified', async ({ launch, work }) => {
  const { app, page } = await launch();
  await expect(page).toHaveTitle('Twofork');
  await expect(page.getByRole('heading', { name: 'Drop Mac files or folders here' })).toBeVisible();
  await drop(page, [copySamples(work)]);
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
  await expect(row(page, 'Read Me.as')).toContainText(/AppleSingle.*Read Me \+ \._Read Me.*Ready/);
  await expect(row(page, 'Q1-Q2 notes.as')).toContainText(/Q1:Q2 notes/);

  await button(page, 'AppleSingle').click();
  await expect(row(page, 'Sunset.png')).toContainText('Sunset.png.as');
  await button(page, 'AppleDouble').click();
  await saveIn(app, page, join(work, 'out'));
  await expect(row(page, 'Samples')).toContainText('in out');
  expect(readdirSync(work)).toEqual(['Samples']);

  await press(page, 'Convert');
  await expectStatus(page, `${SAMPLE_ITEMS} done`);
  await expect(row(page, 'Tuning Fork.as')).toContainText('Verified');
  await showAll(page);
  await expect(row(page, 'Index.txt')).toContainText('Copied');
  const out = join(work, 'out', 'Samples');
  expect(readFileSync(join(out, 'Read Me'), 'utf8')).toMatch(/^A Mac file has two forks/);
  expect(readFileSync(join(out, '._Tuning Fork')).readUInt32BE(0)).toBe(0x00051607);
  expect(tree(join(out, 'Letters'))).toEqual([
    '._Café menu',
    '._Q1:Q2 notes',
    'Café menu',
    'Index.txt',
    'Q1:Q2 notes',
  ]);
  expect(tree(join(work, 'Samples'))).toEqual(tree(SAMPLES));

  await press(page, 'Start over');
  await button(page, 'Native').click();
  await saveIn(app, page, join(work, 'native'));
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
  await press(page, 'Convert');
  await expectStatus(page, `${SAMPLE_ITEMS} done`);
  const attributes = attributesOf(join(work, 'native/Samples/Read Me'));
  expect(`${attributes['com.apple.FinderInfo']}`).toMatch(/^TEXTttxt/);
});

test('files come from the samples, File > Open, the arguments and a second launch', async ({
  launch,
  work,
  home,
}) => {
  for (const name of ['first', 'second', 'opened'])
    writeFileSync(join(work, `${name}.as`), singleNamed(name));
  const { app, page } = await launch({ args: ['first.as'], env: { TMPDIR: work } });
  await expect(row(page, 'first.as')).toBeVisible();

  const env = { ...process.env, TWOFORK_HOME: home, TMPDIR: work };
  const second = spawn(electronPath(), [...SANDBOX_SWITCHES, root, 'second.as'], {
    cwd: work,
    env,
    stdio: 'ignore',
  });
  expect(await once(second, 'exit')).toEqual([0, null]);
  await expect(row(page, 'second.as')).toBeVisible();

  await answerOpenDialog(app, [join(work, 'opened.as'), join(work, 'first.as')]);
  await chooseMenuItem(app, 'Open…');
  await expectStatus(page, '3 items ready');

  await button(page, 'Clear').click();
  await button(page, 'Try the sample files').click();
  await expectStatus(page, `${SAMPLE_ITEMS} ready`);
  await expect(row(page, 'Sunset.png').locator('.name')).toHaveAttribute('title', new RegExp(`^${work}/`));
});

test('every target and option reaches the plan', async ({ launch, work, home }) => {
  writeFileSync(join(work, 'Letter1.as'), singleNamed('Letter1'));
  const { app, page } = await launch({ args: ['Letter1.as'] });
  const more = {
    netatalk2: '.AppleDouble/Letter1',
    netatalk: 'Netatalk ·',
    samba: 'Samba ·',
    basilisk: '.finf/Letter1',
    'infinite-mac': '.finf/Letter1',
    hfs: 'Letter1.dsk',
    zip: '.zip',
    mime: '.eml',
    macbinary: 'Letter1.bin',
    binhex: 'Letter1.hqx',
  };
  expect(['single', 'double', 'native', ...Object.keys(more)].sort()).toEqual(
    targetFormats()
      .map(({ id }) => id)
      .sort(),
  );
  for (const [target, shown] of Object.entries(more)) {
    await page.getByLabel('More targets').selectOption(target);
    await expect(rows(page)).toContainText(shown);
  }

  await page.getByLabel('More targets').selectOption('samba');
  await page.getByLabel('Server').selectOption('TrueNAS');
  await button(page, 'Options').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByLabel('fruit:resource')).toHaveValue('stream');
  await dialog.getByLabel('fruit:resource').selectOption('xattr');
  await button(page, 'Done').click();

  await button(page, 'AppleSingle').click();
  await saveIn(app, page, join(work, 'out'));
  await button(page, 'Options').click();
  await dialog.getByLabel('If the name is taken').selectOption('Skip the file');
  await dialog.getByLabel('If too big').selectOption('Refuse the file');
  await dialog.getByLabel('Header version').selectOption('1');
  await dialog.getByLabel('Encoding').selectOption('Mac Greek');
  await dialog.getByLabel('If two copies disagree').selectOption('The ._ file wins');
  await dialog.getByLabel('Codes in names').selectOption('percent');
  await dialog.getByLabel('If a file has two names').selectOption('Use its name on disk');
  await dialog.getByLabel('Attributes to leave out').fill('com.apple.quarantine\n');
  for (const box of (await dialog.getByRole('checkbox').all()).reverse()) await box.click();
  await button(page, 'Done').click();
  await press(page, 'Convert');
  await expectStatus(page, '1 item done');
  expect(readFileSync(join(work, 'out', 'Letter1.as')).readUInt32BE(4)).toBe(0x00010000);
  expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8')).value.options).toEqual({
    ...{ to: 'single', names: 'auto', sidecar: 'dot', onConflict: 'skip', ifTooBig: 'fail', header: '1' },
    ...{ encoding: 'mac-greek', carry: false, all: true, unpack: true, salvage: true, allowLoss: true },
    ...{ prefer: 'header', nameFrom: 'disk', decodeNames: 'percent', open: true, guessTypes: true },
    ...{ drop: ['com.apple.quarantine'], fruit: { metadata: 'stream', resource: 'xattr' } },
  });
});

test('names stay text in the window and in the report, which has checksums', async ({ launch, work }) => {
  const markup = '<img src=x onerror=document.title=1>';
  writeFileSync(join(work, markup), 'plain');
  writeFileSync(join(work, 'sum.as'), singleNamed('=1+"2",'));
  const { app, page } = await launch({ args: [markup, 'sum.as'] });
  await saveIn(app, page, join(work, 'out'));
  await showAll(page);
  await row(page, markup).click();
  await press(page, 'Convert');
  await expectStatus(page, '2 items done');
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  await expect(page).toHaveTitle('Twofork');

  const exported = async (format: string) => {
    const path = join(work, `report.${format}`);
    await answerSaveDialog(app, path);
    await page.getByLabel('Export report').selectOption(format);
    await expect.poll(() => existsSync(path)).toBe(true);
    return path;
  };
  const data = createHash('sha256')
    .update(readFileSync(join(work, 'out', '=1+"2",')))
    .digest('hex');
  const readCsv =
    'import csv,json,sys; print(json.dumps(list(csv.DictReader(open(sys.argv[1], encoding="utf-8-sig")))))';
  expect(JSON.parse(String(execFileSync('python3', ['-c', readCsv, await exported('csv')])))).toContainEqual(
    expect.objectContaining({ name: `'=1+"2",`, status: 'converted', data_sha256: data }),
  );
  const report = JSON.parse(readFileSync(await exported('json'), 'utf8'));
  expect(report.version).toBe(1);
  expect(report.items).toContainEqual(
    expect.objectContaining({ name: '=1+"2",', checksums: expect.objectContaining({ data }) }),
  );
  expect(readFileSync(await exported('html'), 'utf8')).toContain(
    '2 items: 1 converted and verified, 1 copied.',
  );

  // The window learns of a failed action from its rejection, which would otherwise fail the test.
  await page.evaluate(() => addEventListener('unhandledrejection', (event) => event.preventDefault()));
  const nowhere = join(work, 'gone', 'report.csv');
  await answerSaveDialog(app, nowhere);
  await page.getByLabel('Export report').selectOption('csv');
  const banner = page.getByText(`Could not save the report as ${nowhere}.`);
  await expect(banner).toBeVisible();
  await button(page, 'Clear').click();
  await expect(banner).toBeHidden();
});

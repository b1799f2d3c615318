import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { appleSingle, dates, dotUnderscore, finderInfo, u32 } from '../support/apple-bytes';
import { packZip } from '../support/containers';
import { oldTrueType } from '../support/font-bytes';
import { bits, pict, pictFile, sound, styles } from '../support/media-bytes';
import { charstring, type1Resources } from '../support/preview-bytes';
import {
  icns,
  iconFamily,
  latin,
  pascal,
  PLISTS,
  resourceFork,
  type ResourceSpec,
  stringList,
  version,
} from '../support/resource-bytes';
import { answerSaveDialog, expectAccessible, goTo, resizeWindow, setTheme } from './support/actions';
import { expect, test } from './support/app';
import { button, chooseReplace, overview, press, replace, row, showAll } from './support/queue';

const MARKUP = '<img src=x onerror=alert(1)>';
const TABS = ['Info', 'Entries', 'Attributes', 'Resources', 'Names'];
const [RED, YELLOW, BLACK] = [
  [255, 0, 0, 255],
  [255, 255, 0, 255],
  [0, 0, 0, 255],
];

const pane = (page: Page) => page.getByRole('complementary', { name: 'Details' });
const panel = (page: Page) => pane(page).getByRole('tabpanel').first();
const item = (page: Page, name: string) => panel(page).getByRole('listitem', { name, exact: true });
const fact = (within: Locator, label: string) => within.locator(`dt:text-is("${label}") + dd`);
const openTab = (page: Page, name: string) => pane(page).getByRole('tab', { name }).click();
const viewer = (page: Page) => page.getByRole('dialog');

function expectDrawn(picture: Locator, colour: number[]) {
  const middle = (element: HTMLCanvasElement | HTMLImageElement) => {
    const context = new OffscreenCanvas(9, 9).getContext('2d')!;
    context.drawImage(element, 0, 0, 9, 9);
    return [...context.getImageData(4, 4, 1, 1).data];
  };
  return expect.poll(() => picture.evaluate(middle)).toEqual(colour);
}

function write(folder: string, files: Record<string, string | Uint8Array>) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(folder, name), content);
  return folder;
}

/** One yellow pixel. */
const PNG = Buffer.from(
  '89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de0000000c4944415408d763f8ff9f010004ff01ff8c5e1dd80000000049454e44ae426082',
  'hex',
);
const fork = resourceFork([
  ...iconFamily(-16455, 35),
  { type: 'icns', id: 128, data: icns({ ic07: PNG }) },
  { type: 'STR ', id: 128, name: MARKUP, data: pascal(MARKUP) },
  { type: 'STR#', id: 200, data: stringList('Plain', 'Bold') },
  { type: 'TEXT', id: 300, data: latin('Caf\x8e\rau lait') },
  { type: 'vers', id: 1, data: version([2, 0x10, 0x60, 3], '2.1b3', 'Beta three') },
]);
const font = appleSingle([
  [3, 'Chicago'],
  [4, MARKUP],
  [5, Buffer.alloc(128, 0xff)],
  [8, dates('1991-05-13T10:00:00Z', '1994-03-14T09:30:00Z')],
  [9, finderInfo('FFILDMOV', 0x040c)],
  [2, fork],
]);
const forkStart = font.length - fork.length;
const tagged = dotUnderscore(finderInfo(), {
  'com.apple.metadata:_kMDItemUserTags': PLISTS.tags,
  'com.apple.metadata:kMDItemFinderComment': PLISTS.comment,
  'com.apple.metadata:kMDItemWhereFroms': PLISTS.whereFrom,
  'com.apple.quarantine': 'q/0081;5f5e1000;Safari;\0',
  [MARKUP]: MARKUP,
});

test('shows the info, entries, resources and attributes of a file', async ({ launch, work }) => {
  const big = Buffer.alloc(9 * 1024 * 1024, 'abc');
  write(work, {
    'big.as': appleSingle({ 1: big }),
    'Read Me.as': appleSingle({ 9: finderInfo('TEXTttxt'), 1: 'text' }),
  });
  write(work, { 'font.as': Buffer.concat([font, Buffer.alloc(40)]), note: 'text', '._note': tagged });
  const { page } = await launch({ args: [work] });
  await row(page, 'big.as').click();
  await button(page, 'Calculate').click();
  await expect(fact(panel(page), 'Data')).toHaveText(createHash('sha256').update(big).digest('hex'));

  await row(page, 'font.as').click();
  const facts = {
    Format: 'AppleSingle version 2',
    'Real name': 'Chicago',
    Kind: 'Font suitcase',
    Type: 'FFIL',
    Creator: 'DMOV',
    Flags: 'Custom icon',
    Label: 'Red',
    Created: '1991-05-13 10:00:00 UTC',
    Comment: MARKUP,
    'Data fork': 'Empty',
    Resource: createHash('sha256').update(fork).digest('hex'),
  };
  for (const [label, value] of Object.entries(facts))
    await expect(fact(panel(page), label)).toHaveText(value);
  await expect(panel(page)).toContainText('looks empty outside a Mac');

  await openTab(page, 'Entries');
  await expect(
    panel(page).getByRole('img', { name: /^Byte layout: Header.*Resource fork.*Unused, 40 bytes$/ }),
  ).toBeVisible();
  await expect(item(page, 'Real name')).toContainText('Entry 3 · 7 bytes at offset 98');
  await expect(fact(item(page, 'Finder info'), 'Flag bits')).toHaveText('0x040C');
  await expectDrawn(item(page, 'Icon').locator('img'), BLACK);

  await openTab(page, 'Resources');
  const type = (code: string) => panel(page).getByLabel(`Resources of type ${code}`);
  await expect(panel(page)).toContainText('7 resources of 7 types');
  await expect(item(page, `128 “${MARKUP}”`).locator('p')).toHaveText(MARKUP);
  await expect(fact(type('STR#'), '2')).toHaveText('Bold');
  await expect(type('TEXT')).toContainText('Café au lait');
  await expect(fact(type('vers'), 'Version')).toHaveText('2.1b3');
  await expectDrawn(type('icl8').locator('img'), RED);
  await expectDrawn(type('icns').locator('img'), YELLOW);

  await openTab(page, 'Names');
  await expect(panel(page).getByRole('row', { name: /^MS-DOS/ })).toContainText('CHICAGO');
  await row(page, 'Read Me.as').click();
  await expect(panel(page).getByRole('row', { name: /^MS-DOS/ })).toContainText('README.TXT');

  await openTab(page, 'Resources');
  await row(page, 'note').click();
  await expect(panel(page)).toContainText('There is no resource fork.');
  await openTab(page, 'Attributes');
  await expect(item(page, 'Finder tags')).toContainText('Übersetzung');
  await expect(item(page, 'Finder tags').getByRole('img', { name: 'Colour: red' })).toBeVisible();
  await expect(item(page, 'Finder comment')).toContainText('Scanned in 1994 – keep');
  await expect(item(page, 'Where from')).toContainText('https://example.org/a.sit');
  await expect(fact(item(page, 'Quarantine'), 'Set by')).toHaveText('Safari');
  await expect(item(page, MARKUP).locator('p')).toHaveText(MARKUP);
});

const typed = (type: string, data: string | Uint8Array, ...resources: ResourceSpec[]) =>
  appleSingle({
    9: finderInfo(`${type}test`),
    2: resources.length > 0 ? resourceFork(resources) : '',
    1: data,
  });
const square = (colour: number) =>
  pict(8, 8, bits({ width: 8, height: 8, depth: 8, colours: [colour], pixel: () => 0 }));

test('shows the thing itself, its own icon, and thumbnails that can be saved', async ({ launch, work }) => {
  const triangle = charstring('0 500 hsbw 0 0 rmoveto 400 hlineto -200 700 rlineto closepath endchar');
  const pictures = Array.from({ length: 3000 }, (_, id) => ({
    type: 'PICT',
    id,
    data: square(id < 2999 ? 0xff0000 : 0),
  }));
  const folder = write(join(work, 'Things'), {
    'Icon\r': '',
    '._Icon\r': dotUnderscore(finderInfo('iconMACS'), {}, resourceFork(iconFamily(-16455, 5))),
    'a.txt': MARKUP,
    'font.as': font,
    'styled.as': typed(
      'TEXT',
      latin(`${MARKUP}\r\xca`),
      { type: 'styl', id: 128, data: styles({ start: 0, face: 1, colour: 0x0000ff }) },
      { type: 'PICT', id: 1000, data: square(0xffff00) },
    ),
    'picture.as': typed('PICT', pictFile(square(0xff0000))),
    'truetype.as': typed('FFIL', '', { type: 'sfnt', id: 128, data: oldTrueType() }),
    'postscript.as': typed('LWFN', '', ...type1Resources({ A: triangle })),
    'sound.as': typed('sfil', '', {
      type: 'snd ',
      id: 1,
      data: sound({ samples: Buffer.alloc(445_000, 0x80) }),
    }),
    'program.as': typed('APPL', '', ...pictures),
  });
  const { app, page } = await launch({ args: [folder] });
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  const preview = pane(page).getByRole('region', { name: 'Preview' });
  await showAll(page);
  await expectDrawn(row(page, 'font.as').locator('canvas'), RED);
  await expectDrawn(row(page, 'Things').locator('canvas'), YELLOW);
  await expect(row(page, 'a.txt').locator('.lucide-file-text')).toBeVisible();

  await row(page, 'a.txt').click();
  await expect(preview.getByRole('group')).toHaveText(MARKUP);
  await row(page, 'styled.as').click();
  await expect(preview.getByText(MARKUP)).toHaveCSS('color', 'rgb(0, 0, 255)');
  await expectDrawn(preview.locator('img'), YELLOW);
  await expectAccessible(page);

  await row(page, 'truetype.as').click();
  // Each of its glyphs is 0.9 em wide, as no fallback font's is.
  const widthOfA = (line: HTMLElement) => {
    const range = new Range();
    range.setStart(line.firstChild!, 0);
    range.setEnd(line.firstChild!, 1);
    return range.getBoundingClientRect().width / parseFloat(getComputedStyle(line).fontSize);
  };
  expect(await preview.getByText('A é').evaluate(widthOfA)).toBeCloseTo(0.9, 1);
  await row(page, 'postscript.as').click();
  await expect(preview.getByRole('group').locator('path')).toHaveAttribute('d', 'M0 0L400 0L200 700Z');

  await row(page, 'sound.as').click();
  await button(page, 'Play sound').click();
  await expect(preview).toContainText('20.0 s');
  await button(page, 'Stop sound').click();
  await expect(button(page, 'Play sound')).toBeVisible();

  await row(page, 'picture.as').click();
  await expectDrawn(preview.locator('img'), RED);
  await answerSaveDialog(app, join(work, 'whole.png'));
  await button(page, 'Save as .png').click();
  await expect(pane(page)).toContainText('Saved as whole.png');

  await row(page, 'program.as').click();
  await expect(preview.locator('img')).toHaveCount(6);
  await openTab(page, 'Resources');
  await expectDrawn(item(page, 'PICT 0').locator('img'), RED);
  await answerSaveDialog(app, join(work, 'part.png'));
  await button(page, 'Save PICT 0').click();
  await expect(pane(page)).toContainText('Saved as part.png');
  const [whole, part] = ['whole.png', 'part.png'].map((name) => fs.readFileSync(join(work, name)));
  expect([part!.toString('latin1', 1, 4), part]).toEqual(['PNG', whole]);
  await panel(page).evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expectDrawn(item(page, 'PICT 2999').locator('img'), BLACK);
  expect(await panel(page).locator('img').count()).toBeLessThan(60);
  await button(page, 'Open PICT 2999').click();
  await expectDrawn(viewer(page).locator('img'), BLACK);
  await expectAccessible(page);
  expect(complaints).toEqual([]);
});

test('edits type, creator, flags and label, and undoes that', async ({ launch, work }) => {
  const prodos = appleSingle({ 11: Buffer.from('00c300b30000db07', 'hex'), 1: 'code' });
  const folder = write(join(work, 'in'), { 'font.as': font, 'game.as': prodos, 'a.as': typed('BINA', 'a') });
  await packZip(write(join(work, 'box'), { 'member.as': font }), join(work, 'box.zip'));
  const { page } = await launch({ args: [folder, join(work, 'box.zip')] });
  const field = (name: string) => viewer(page).getByLabel(name, { exact: true });
  const choose = (name: string, label: string) =>
    viewer(page).getByRole('combobox', { name }).selectOption({ label });
  const edit = async (name: string) => {
    await row(page, name).click();
    await expect(fact(panel(page), 'Format')).toBeVisible();
    await button(page, 'Edit type, creator, flags and label').click();
  };
  const stored = (name: string) => fs.readFileSync(join(folder, name));

  await edit('font.as');
  await expect(field('Type')).toHaveValue('FFIL');
  await field('Creator').fill('too long');
  await button(page, 'Change').click();
  await expect(viewer(page).getByRole('alert')).toContainText('longer than four characters');
  await choose('Kind', 'JPEG image (JPEG)');
  await choose('Label', 'Green');
  await field('Custom icon').uncheck();
  await field('Invisible').check();
  await expectAccessible(page);
  await button(page, 'Change').click();
  await expect(pane(page)).toContainText('1 item changed and verified.');
  await expect(fact(panel(page), 'Flags')).toHaveText('Invisible');
  const changed = Buffer.from(font);
  finderInfo('JPEGogle', 0x4004).copy(changed, font.indexOf('FFILDMOV'));
  expect(stored('font.as')).toEqual(changed);
  await page.getByRole('searchbox').fill('ogle');
  await expect(row(page, 'game.as')).toBeHidden();
  await row(page, 'font.as').click();
  await press(page, 'Undo');
  await expect(row(page, 'font.as')).toBeHidden();
  expect(stored('font.as')).toEqual(font);
  await page.getByRole('searchbox').clear();

  await edit('game.as');
  await expect(field('Type')).toHaveValue('S16');
  await expect(field('Auxiliary type')).toHaveValue('$DB07');
  await field('Type').fill('bin');
  await field('Auxiliary type').fill('$2000');
  await page.keyboard.press('Enter');
  await expect(pane(page).locator('header')).toContainText('BIN / $2000');
  expect(stored('game.as').includes(Buffer.from('00c3000600002000', 'hex'))).toBe(true);
  await pane(page).getByRole('button', { name: 'Undo' }).click();
  await expect(pane(page).locator('header')).toContainText('S16 / $DB07');

  await edit('member.as');
  await expect(viewer(page)).toContainText('It is inside “box.zip”, which is not changed in place. Convert');
  await button(page, 'OK').click();

  // A selected folder takes the label itself, and the files in it do not.
  for (const name of ['in', 'a.as']) await row(page, name).click({ modifiers: ['ControlOrMeta'] });
  await button(page, 'Edit type and label…').click();
  await choose('Label', 'Blue');
  await button(page, 'Change').click();
  await expect(viewer(page).getByRole('alert')).toContainText('2 changed; 1 item could not be.');
  await button(page, 'Close').click();
  expect(stored('a.as').includes(finderInfo('BINAtest', 0x0008))).toBe(true);
  expect(stored('font.as')).toEqual(font);
  await goTo(page, 'History');
  await expect(page.getByRole('main')).toContainText(/a\.as and in.*1 file and 1 folder/);
});

test('pages through a 2 GiB fork by keyboard, and saves bytes', async ({ launch, work }) => {
  const length = 2 ** 31;
  const head = appleSingle([
    [3, 'Huge'],
    [2, fork],
    [1, 'START'],
  ]);
  u32(length).copy(head, 26 + 2 * 12 + 8);
  const path = join(write(work, { 'huge.as': head }), 'huge.as');
  fs.truncateSync(path, head.length - 5 + length - 3);
  fs.appendFileSync(path, 'END');
  const { app, page } = await launch({ args: [path] });
  await row(page, 'huge.as').click();
  await expect(button(page, 'Calculate')).toBeVisible();
  await pane(page).getByRole('tab', { name: 'Info' }).press('ArrowRight');
  await button(page, 'View bytes of Data fork').press('Enter');

  const status = viewer(page).getByRole('status').last();
  await expect(viewer(page).getByRole('row').nth(1)).toHaveText(/00000000\s*53 54 41 52 54 00.*START/);
  await page.keyboard.press('PageDown');
  await expect(status).toHaveText('256 to 511 of 2,147,483,648 bytes');
  await viewer(page).getByRole('tabpanel').press('End');
  await expect(viewer(page).getByRole('row').last()).toHaveText(/7FFFFFF0.*45 4E 44.*END/);
  const goToOffset = async (offset: string) => {
    await viewer(page).getByLabel('Go to offset').fill(offset);
    await page.keyboard.press('Enter');
  };
  await goToOffset('0xFFFFFFFFFF');
  await expect(status).toHaveText('The last byte is at 2,147,483,647.');
  await goToOffset('0x2');
  await expect(viewer(page).locator('mark')).toHaveText('41');
  await viewer(page).getByRole('tab', { name: 'Text' }).click();
  await expect(viewer(page).getByRole('tabpanel')).toHaveText(/^START·/);
  await page.keyboard.press('Escape');
  await expect(button(page, 'View bytes of Data fork')).toBeFocused();

  await answerSaveDialog(app, join(work, 'fork'));
  await button(page, 'Save Resource fork').press('Enter');
  await expect(pane(page)).toContainText('Saved as fork');
  expect(fs.readFileSync(join(work, 'fork'))).toEqual(fork);
  await answerSaveDialog(app, path);
  await button(page, 'Save Real name').click();
  await expect(pane(page)).toContainText('Not saved. Saving there would replace the file being read.');
  expect(fs.readdirSync(work).sort()).toEqual(['fork', 'huge.as']);
  expect(fs.statSync(path).size).toBeGreaterThan(length);
});

test('shows what is readable of a damaged file, and where the damage is', async ({ launch, work }) => {
  const map = Buffer.from(font).fill(0x7f, forkStart + 256, forkStart + 257);
  const cut = { 'cut.as': font.subarray(0, -500), 'cut too.as': font.subarray(0, -400) };
  const { app, page } = await launch({ args: [write(work, { ...cut, 'map.as': map, 'gone.as': font })] });
  await resizeWindow(app, page, 800, 560);
  await row(page, 'cut too.as').click();
  await row(page, 'cut.as').click({ modifiers: ['ControlOrMeta'] });
  await button(page, 'Salvage 2').press('Escape');
  await expect(page.getByRole('tree')).toBeFocused();
  await expect(overview(page)).toBeVisible();

  await row(page, 'cut.as').click();
  const damage = pane(page).getByRole('region', { name: 'Damage' });
  await expect(damage).toContainText('Entry 2 (resource fork) is cut short');
  await expect(pane(page).getByText(/resource fork\) is cut short/)).toHaveCount(1);
  expect((await panel(page).boundingBox())!.height).toBeGreaterThan(160);
  await expect(fact(panel(page), 'Real name')).toHaveText('Chicago');
  await openTab(page, 'Entries');
  await expect(item(page, 'Resource fork')).toContainText('Damaged');
  await expect(item(page, 'Real name')).not.toContainText('Damaged');
  await expect(panel(page).getByRole('img', { name: /500 bytes missing/ })).toBeVisible();
  await expectAccessible(page);

  await row(page, 'map.as').click();
  await openTab(page, 'Resources');
  await expect(damage).toContainText("Resource 'ICN#' -16455 is cut short");
  await expect(panel(page)).toContainText('Beta three');
  await damage.getByRole('button', { name: `Show byte ${forkStart + 260}` }).click();
  await expect(viewer(page).locator('mark')).toHaveText('FF');
  await button(page, 'Done').click();

  fs.rmSync(join(work, 'gone.as'));
  await row(page, 'gone.as').click();
  await expect(panel(page)).toContainText('There is no such file or folder.');
});

test('shows the original or the output once converted', async ({ launch, work }) => {
  const folder = write(join(work, 'in'), { 'font.as': font });
  const { page } = await launch({ args: [folder] });
  await row(page, 'font.as').click();
  await expect(fact(panel(page), 'Format')).toHaveText('AppleSingle version 2');
  await expect(pane(page).getByRole('radio')).toHaveCount(0);
  await press(page, 'Convert');
  await pane(page).getByRole('radio', { name: 'Converted' }).check();
  await expect(fact(panel(page), 'Format')).toHaveText('AppleDouble version 2');
  await expect(panel(page)).toContainText('._Chicago');
  await button(page, 'Edit type, creator, flags and label').click();
  await viewer(page).getByLabel('Type', { exact: true }).fill('ffil');
  await button(page, 'Change').click();
  await expect(fact(panel(page), 'Type')).toHaveText('ffil');
  expect(fs.readFileSync(join(folder, 'font.as'))).toEqual(font);
  await pane(page).getByRole('radio', { name: 'Original' }).check();
  await expect(fact(panel(page), 'Format')).toHaveText('AppleSingle version 2');

  fs.renameSync(folder, join(work, 'moved'));
  await row(page, 'in').click();
  await row(page, 'font.as').click();
  await expect(pane(page)).toContainText('The source has moved');
});

test('shows the output alone after a replace', async ({ launch, work }) => {
  const path = join(write(work, { 'font.as': font }), 'font.as');
  const { page } = await launch({ args: [path] });
  await chooseReplace(page);
  await row(page, 'font.as').click();
  await replace(page);
  await expect(pane(page)).toContainText('replaced the original');
  await expect(fact(panel(page), 'Format')).toHaveText('AppleDouble version 2');
  await expect(pane(page).getByRole('radio')).toHaveCount(0);
  expect(fs.existsSync(path)).toBe(false);
});

test('fits a small window and passes axe-core, light and dark', async ({ launch, work }) => {
  const long = 'W'.repeat(200);
  const header = dotUnderscore(
    finderInfo(),
    { [long.slice(0, 120)]: long, 'com.apple.metadata:_kMDItemUserTags': PLISTS.tags },
    fork,
  );
  const { app, page } = await launch({ args: [write(work, { [long]: long, [`._${long}`]: header })] });
  await resizeWindow(app, page, 800, 560);
  await row(page, long).click();
  for (const theme of ['light', 'dark'] as const) {
    await setTheme(app, page, theme);
    for (const tab of TABS) {
      await openTab(page, tab);
      await expect(panel(page).locator('li, dt, tr').first()).toBeVisible();
      expect(await panel(page).evaluate((element) => element.scrollWidth - element.clientWidth), tab).toBe(0);
      await expect(pane(page).getByRole('tab', { name: 'Names' })).toBeInViewport({ ratio: 1 });
      await expectAccessible(page);
    }
    await openTab(page, 'Entries');
    await button(page, 'View all bytes').click();
    await expect(viewer(page).getByRole('row').last()).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    await page.keyboard.press('Escape');
  }
});

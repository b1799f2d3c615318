import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { EOL } from 'node:os';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { appleSingle, dates, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, noticeCodes, twofork } from '../../support/cli';
import { oldTrueType } from '../../support/font-bytes';
import { bits, pict, pictFile, sound, styles } from '../../support/media-bytes';
import { latin, resourceFork, type ResourceSpec } from '../../support/resource-bytes';
import { listing, plant, scratch, snapshot } from '../../support/scratch';

const DOT = pict(1, 1, bits({ width: 1, height: 1, depth: 1, pixel: () => 1 }));
const MODIFIED = '1997-07-26';

const single = (name: string, codes: string, data: string | Uint8Array, ...resources: ResourceSpec[]) =>
  appleSingle([
    [3, name],
    [8, dates('1991-05-13', MODIFIED)],
    [9, finderInfo(codes)],
    [2, resources.length > 0 ? resourceFork(resources) : ''],
    [1, data],
  ]);

const FILES = {
  'Read Me.as': single('Read Me', 'TEXTttxt', latin('Caf\x8e\r'), {
    type: 'styl',
    id: 128,
    data: styles({ start: 0 }),
  }),
  'Fonts/Wedge.as': single(
    'Wedge',
    'FFILDMOV',
    '',
    { type: 'sfnt', id: 1, data: oldTrueType() },
    { type: 'sfnt', id: 2, data: oldTrueType('Wedge', 1) },
  ),
  'Fonts/Lost.as': single('Lost', 'LWFNASPF', ''),
  'Game.as': single(
    'Game',
    'APPLgame',
    '',
    { type: 'PICT', id: 128, name: 'Splash', data: DOT },
    { type: 'snd ', id: 1, data: latin('broken') },
    { type: 'snd ', id: 2, name: '../Boom', data: sound({ samples: latin('abcd') }) },
  ),
};
const COPIES = ['Fonts', 'Fonts/Wedge-Bold.ttf', 'Fonts/Wedge-Regular.ttf', 'Read Me.html', 'Read Me.txt'];

const treeOf = (files: Record<string, string | Uint8Array> = FILES) => plant(join(scratch(), 'Disk'), files);
const exported = (paths: string, out: string, options = {}, dryRun = false) =>
  attempt(paths, out, options, { action: 'export', dryRun });

test('mirrors a tree under its dates as the dry run said, adds nothing a second time, and is undone', async () => {
  const [tree, out] = [treeOf(), scratch()];
  const before = snapshot(tree);
  const dry = await exported(tree, out, {}, true);
  expect(listing(out)).toEqual([]);

  const { summary, named } = await exported(tree, out);
  expect(listing(join(out, 'Disk'))).toEqual(COPIES);
  expect(fs.readFileSync(join(out, 'Disk/Read Me.txt'), 'utf8')).toBe(`Café${EOL}`);
  for (const path of named('Wedge').outputs) expect(fs.statSync(path).mtime).toEqual(new Date(MODIFIED));
  expect(named('Wedge').outputs).toEqual(dry.named('Wedge').outputs);
  const bytes = COPIES.slice(1).reduce((sum, name) => sum + fs.statSync(join(out, 'Disk', name)).size, 0);
  const account = { copies: { font: 2, text: 1 }, noCopy: { program: 1, 'lost-fork': 1 } };
  expect([summary, dry.summary]).toMatchObject([
    { ...account, bytes },
    { ...account, bytes },
  ]);

  expect((await exported(tree, out)).summary).toMatchObject({ ...account, batch: undefined, bytes: 0 });
  await undoBatch(summary.batch);
  expect([listing(out), snapshot(tree)]).toEqual([[], before]);
});

test('--resources fills a folder for each file, and a bad resource fails alone', async () => {
  const out = scratch();
  const { items } = await exported(join(treeOf(), 'Game.as'), out, { resources: true, names: 'unix-alnum' });
  expect(items[0]).toMatchObject({ status: 'converted', copies: { picture: 1, sound: 1 } });
  expect(items[0]!.notices.find(({ code }) => code === 'part-failed')?.message).toContain("'snd ' 1:");
  expect(
    listing(out)
      .slice(1)
      .map((path) => join(out, path)),
  ).toEqual(items[0]!.outputs);
  expect(items[0]!.outputs.map((path) => basename(path))).toEqual([
    expect.stringMatching(/^PICT\S+128\S+Splash\.png$/),
    expect.stringMatching(/^snd\S+Boom\.wav$/),
  ]);
});

test('counts only the copies that are there, when one gives way to an existing file', async () => {
  const out = plant(scratch(), { 'Disk/Fonts/Wedge-Bold.ttf': 'mine' });
  const { summary } = await exported(treeOf(), out, { onConflict: 'skip', exclude: ['Read*'] });
  expect(summary.copies).toEqual({ font: 1 });
  expect(fs.readFileSync(join(out, 'Disk/Fonts/Wedge-Bold.ttf'), 'utf8')).toBe('mine');
});

test('a picture that cannot be drawn stays a PICT file, and is not counted as usable', async () => {
  const { summary, named } = await exported(
    treeOf({ 'Cut.as': single('Cut', 'PICT', pictFile(DOT).subarray(0, -4)) }),
    scratch(),
  );
  expect([basename(named('Cut').outputs[0]!), noticeCodes(named('Cut')), summary.copies]).toEqual([
    'Cut.pct',
    ['note'],
    undefined,
  ]);
});

test('a file keeps its own name, and a copy that wants the same gives way', async () => {
  const tree = treeOf({ 'Logo.PICT': pictFile(DOT), 'Logo.png': latin('\x89PNG\r\n\x1a\n') });
  const { named } = await exported(tree, scratch());
  expect(['Logo.png', 'Logo.PICT'].map((name) => basename(named(name).outputs[0]!))).toEqual([
    'Logo.png',
    'Logo 2.png',
  ]);
});

test('never replaces a source, even when told to overwrite in its own folder', async () => {
  const tree = treeOf({ 'a.txt': 'one\rtwo', b: 'b\r', 'b.txt': 'other\r' });
  const before = snapshot(tree);
  await exported(tree, join(tree, '..'), { onConflict: 'overwrite' });
  await exported(join(tree, 'a.txt'), tree, { onConflict: 'overwrite' });
  const after = snapshot(tree);
  for (const name of ['a.txt', 'b', 'b.txt']) expect(after[name]).toEqual(before[name] ?? 'a source');
  await expect(exported(tree, 'replace')).rejects.toThrow('cannot export');
});

test('takes the encoding that an attribute states, and makes nothing of a stale header', async () => {
  const header = dotUnderscore(finderInfo(), { 'com.apple.TextEncoding': 'x-mac-cyrillic;7' });
  const out = scratch();
  await exported(treeOf({ Note: latin('\x84\xe0'), '._Note': header, '._Gone.png': header }), out);
  expect(listing(join(out, 'Disk'))).toEqual(['Note.txt']);
  expect(fs.readFileSync(join(out, 'Disk/Note.txt'), 'utf8')).toBe('Да');
});

test('opens a disk that is named, in a wrapper too, and one in a folder only when asked', async () => {
  const [images, wrapped] = [scratch(), scratch()];
  const image = (await attempt(treeOf(), images, { to: 'hfs' })).items.flatMap(({ outputs }) => outputs)[0]!;
  execFileSync('tar', ['-cf', 'Disk.tar', '-C', images, basename(image)], { cwd: wrapped });
  for (const path of [image, join(wrapped, 'Disk.tar')]) {
    const out = scratch();
    await exported(path, out);
    expect(listing(join(out, 'Disk'))).toEqual(COPIES);
  }
  expect(noticeCodes((await exported(images, scratch())).named(basename(image)))).toEqual(['unread']);
  expect((await exported(images, scratch(), { open: true })).summary.copies).toEqual({ font: 2, text: 1 });
});

test('the command counts what it made and what it could not, and calls nothing verified', () => {
  const { status, stdout } = twofork(['export', treeOf(), '--out', scratch()]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /2 fonts, 1 text\.\nNo copy of 1 program\. For an emulator.*\nNo copy of 1 file that has lost its fork/,
  );
  expect(stdout).toMatch(/Lost\.as.*\n.*lost its resource fork.*Look for a \._ file/);
  expect(stdout).not.toMatch(/verified/i);
});

test('the command counts the files of which a part gave no copy', () => {
  const { stdout } = twofork(['export', treeOf(), '--resources', '--out', scratch()]);
  expect(stdout).toContain('Parts of 1 file gave no copy');
});

test('the same disk again adds nothing, and a namesake with files in common gets its own folder', async () => {
  const imageOf = async (files: Record<string, string | Uint8Array>) =>
    (await attempt(treeOf(files), scratch(), { to: 'hfs' })).items.flatMap(({ outputs }) => outputs)[0]!;
  const common = { ...FILES, 'plain.txt': 'plain' };
  const images = [await imageOf(common), await imageOf({ ...common, 'more.txt': 'more' })];
  const out = scratch();
  for (const image of images) await exported(image, out, { resources: true });
  const before = snapshot(out);
  expect(fs.readdirSync(out)).toEqual(['Disk', 'Disk 2']);
  for (const image of images.reverse()) await exported(image, out, { resources: true });
  expect(snapshot(out)).toEqual(before);
});

test("a copy never takes the name of its neighbour's header", async () => {
  const tree = treeOf({
    '1.as': single('a.txt', 'TEXTttxt', 'one'),
    '2.as': single('._a.txt', 'TEXTttxt', 'two'),
  });
  const out = scratch();
  await exported(tree, out);
  expect(listing(join(out, 'Disk')).filter((name) => !name.startsWith('._'))).toHaveLength(2);
});

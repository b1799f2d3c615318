// A layout that only this test knows: NAME.fork beside the data file, and its Finder info in .info/NAME.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { targetOption } from '../../../main/cli/target-option';
import { undoBatch } from '../../../main/engine/history/history';
import { openSource } from '../../../main/engine/open-source';
import { macosMetadataFor } from '../../../main/stores/shown-metadata';
import { formatSummaries, registerFormat } from '../../../main/stores/formats';
import { decodeNativeAttributes } from '../../../main/stores/layouts/native/read';
import { rangeOf, readBytes } from '../../../shared/model/bytes';
import { convert, expectSameFiles } from '../../support/cli';
import { FONT_PAIR, FORK, INFO, parseFile } from '../../support/layouts';
import { listing, plant, scratch, snapshot } from '../../support/scratch';
import { eventually, folders, specOf, watch } from '../../support/watching';

const INFO_FOLDER = { name: '.info' };
const [INFO_ROLE, FORK_ROLE] = ['com.apple.FinderInfo', 'com.apple.ResourceFork'];

const store = {
  shape: () => ({ affix: { prefix: '', suffix: '.fork' } }),
  lay(file, placement) {
    const { metadata, readsBackAs } = macosMetadataFor(file, placement, {
      carry: false,
      wrapped: true,
      accepts: () => false,
    });
    const companion = (path, content, suffix) => ({
      path,
      content: [content],
      role: { suffix, format: 'made-up' },
    });
    const companions = [
      companion(`${placement.name}.fork`, file.resourceFork, FORK_ROLE),
      companion(`.info/${placement.name}`, rangeOf(metadata.entries.get(9)!), INFO_ROLE),
    ];
    return { companions, readsBackAs };
  },
};

afterAll(
  registerFormat({
    id: 'made-up',
    title: 'Made Up',
    family: 'other',
    sidecars: {
      folders: [INFO_FOLDER],
      mayBeNamed: (name) => name.endsWith('.fork'),
      *find(folder) {
        for (const file of folder.filesIn(INFO_FOLDER)) yield { file, dataName: file.name, role: INFO_ROLE };
        for (const file of folder.children.filter(({ name }) => name.endsWith('.fork')))
          yield { file, dataName: file.name.slice(0, -5), role: FORK_ROLE };
      },
      read: (files) => ({
        metadata: decodeNativeAttributes(new Map(files.map(({ role, content }) => [role, content]))),
        damage: [],
      }),
    },
    target: {
      hint: 'For a test.',
      lossless: false,
      options: [],
      load: () => ({ files: store, others: store }),
    },
  }),
);

const FILES = { Font: 'data', 'Font.fork': FORK, '.info/Font': INFO };

test('is offered by the command line and the window', () => {
  expect(targetOption().parseArg!('MADE UP', undefined)).toBe('made-up');
  expect(formatSummaries().at(-1)).toMatchObject({ title: 'Made Up', target: { hint: 'For a test.' } });
});

test('is scanned and inspected', async () => {
  const opened = await openSource(join(plant(scratch(), FILES), 'Font.fork'), { encoding: 'auto' });
  expect([opened.from, opened.file.name, Buffer.from(readBytes(opened.file.resourceFork))]).toEqual([
    'made-up',
    'Font',
    FORK,
  ]);
  opened.close();
});

test('is converted from, in place, and undone', async () => {
  const root = plant(join(scratch(), 'in'), FILES);
  const before = snapshot(root);
  await convert(root, 'replace', { to: 'single' });
  expect([listing(root), parseFile(join(root, 'Font.as')).entries[9]]).toEqual([['Font.as'], INFO]);
  await undoBatch();
  expect(snapshot(root)).toEqual(before);
});

test('is converted to, in place, once, and undone', async () => {
  const root = plant(join(scratch(), 'in'), FONT_PAIR);
  const before = snapshot(root);
  await convert(root, 'replace', { to: 'made-up' });
  expect([listing(root), fs.readFileSync(join(root, 'Font.fork'))]).toEqual([
    ['.info', '.info/Font', 'Font', 'Font.fork'],
    FORK,
  ]);
  await expectSameFiles(root, plant(scratch(), FONT_PAIR));
  expect((await convert(root, 'replace', { to: 'made-up' })).summary.batch).toBeUndefined();
  await undoBatch();
  expect(snapshot(root)).toEqual(before);
});

test("keeps its sidecar's name free", async () => {
  const out = scratch();
  const { items } = await convert(plant(join(scratch(), 'in'), { ...FONT_PAIR, 'Font.fork/': '' }), out, {
    to: 'made-up',
  });
  const outputs = items.flatMap((item) => item.outputs);
  expect(new Set(outputs).size).toBe(outputs.length);
});

test('is watched, with a sidecar that comes late', async () => {
  const { inbox, out } = folders();
  watch(specOf(inbox, out, { to: 'single' }));
  plant(inbox, { Font: 'data', '.info/Font': INFO });
  await eventually(() => listing(out)).toEqual(['Font.as']);
  plant(inbox, { 'Font.fork': FORK });
  await eventually(
    () => fs.existsSync(join(out, 'Font.as')) && parseFile(join(out, 'Font.as')).entries[2],
  ).toEqual(FORK);
  await eventually(() => listing(out)).toEqual(['Font.as']);
});

import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { previewNames } from '../../../main/engine/plan/name-previews';
import { DEFAULT_OPTIONS, NAME_RULES } from '../../../shared/model/options';
import { appleSingle, finderInfo } from '../../support/apple-bytes';
import { convert } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';

const TYPES = { 'Read Me': 'TEXT', 'Project Plan': 'WDBN', 'Project Picture': 'PICT', 'Q1/Q2': 'TEXT' };

async function planned(options: object) {
  const files = Object.entries(TYPES).map(([name, type], at) => [
    `${at}.as`,
    appleSingle({ 3: name, 9: finderInfo(`${type}test`), 1: '\0' }),
  ]);
  const tree = plant(join(scratch(), 'd'), { ...Object.fromEntries(files), 'plain?': '\0' });
  const { items } = await convert(tree, scratch(), options, { dryRun: true });
  const results = items.filter(({ kind }) => kind === 'file');
  return Promise.all(
    results.map(async (file) => ({
      file,
      previews: await previewNames(
        file,
        results.filter((other) => other !== file),
        { ...DEFAULT_OPTIONS, ...options },
      ),
    })),
  );
}

test.each([{ to: 'double' }, { to: 'single' }, { to: 'double', sidecar: 'msdos' }])(
  'previews are the names that land: %o',
  async (target) => {
    for (const names of NAME_RULES) {
      for (const { file, previews } of await planned({ ...target, names })) {
        const { name, header } = previews.find(({ rules }) => rules === names)!;
        expect([name, ...(header ? [header] : [])]).toEqual(file.outputs.map((path) => basename(path)));
      }
    }
  },
);

test.each([
  ['dot', []],
  ['msdos', ['Project Picture']],
])('files of two types collide only through their headers (%s)', async (sidecar, rivals) => {
  const { previews } = (await planned({ sidecar })).find(({ file }) => file.name === 'Project Plan')!;
  expect(previews.find(({ rules }) => rules === 'msdos')!.collidesWith).toEqual(rivals);
});

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { comparePaths } from '../../../main/engine/compare-paths';
import { verifyFolder } from '../../../main/engine/manifest/verify';
import { writeManifest } from '../../../main/engine/manifest/write-manifest';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, convert, twofork } from '../../support/cli';
import { plantRandom, randomTree } from '../../support/random-trees';
import { listing, plant, scratch } from '../../support/scratch';
import { skipWithoutStreams } from '../../support/skipping';
import { HEADER, mixedTree } from '../../support/trees';

const AUTO = { encoding: 'auto' } as const;
const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

async function manifestOf(folder: string, settings = {}) {
  const out = join(scratch(), 'manifest');
  await writeManifest(folder, out, { ...AUTO, ...settings });
  return out;
}

async function verify(manifest: string, folder: string) {
  const mismatches: any[] = [];
  const summary = await verifyFolder(manifest, folder, {}, { onMismatch: (each) => mismatches.push(each) });
  return { ...summary, mismatches };
}

const linesIn = (path: string) =>
  fs
    .readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('a manifest', () => {
  test('has the name, date, type and digests of each file', async () => {
    const folder = plant(scratch(), { 'sub/a': 'data', 'sub/._a': HEADER });
    fs.utimesSync(join(folder, 'sub/a'), 1e9, 1e9);
    const out = await manifestOf(folder);
    expect(linesIn(out).find(({ path }) => path === 'sub/a')).toMatchObject({
      name: 'a',
      modified: '2001-09-09T01:46:40Z',
      type: 'TEXT',
      data: { bytes: 4, sha256: sha256('data') },
      resource: { bytes: 4, sha256: sha256('fork') },
    });
    expect(linesIn(out).at(-1).sha256).toBe(sha256(fs.readFileSync(out, 'utf8').replace(/[^\n]*\n$/, '')));
  });

  test('has the same bytes for a copy of the tree, and when it is written into the tree again', () => {
    const cwd = scratch();
    execFileSync('cp', ['-a', mixedTree(cwd), join(cwd, 'copy')]);
    for (const [folder, out] of [
      ['tree', 'm'],
      ['copy', 'copy/m'],
      ['copy', 'copy/m'],
    ])
      expect(twofork(['manifest', folder!, '--out', out!], { cwd }).status).toBe(0);
    expect(fs.readFileSync(join(cwd, 'copy/m'), 'utf8')).toBe(fs.readFileSync(join(cwd, 'm'), 'utf8'));
    expect(twofork(['verify', 'copy/m', 'copy'], { cwd }).status).toBe(0);
  });

  test.each(['single', 'double', 'native', 'netatalk2', 'basilisk'])(
    'has the same digests in the form %s',
    async (to) => {
      const [tree, out] = [mixedTree(), scratch()];
      await convert(tree, out, { to });
      const digests = async (folder) =>
        linesIn(await manifestOf(folder)).map(({ path, data, resource, metadata }) => [
          path,
          data,
          resource,
          metadata,
        ]);
      expect(await digests(join(out, 'tree'))).toEqual(await digests(tree));
    },
  );

  test('never takes the place of another file', () => {
    const cwd = plant(scratch(), { 'in/a': 'a', m: 'precious' });
    expect(twofork(['manifest', 'in', '--out', 'm'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exists already'),
    });
    expect(twofork(['manifest', 'missing', '--out', 'n'], { cwd }).status).toBe(1);
    expect([listing(cwd), fs.readFileSync(join(cwd, 'm'), 'utf8')]).toEqual([
      ['in', 'in/a', 'm'],
      'precious',
    ]);
  });

  test.each([
    ['cut short', (text) => text.slice(0, text.lastIndexOf('{"end"')), 'does not end with its checksum'],
    ['edited', (text) => text.replace('"bytes":4', '"bytes":5'), 'do not match its checksum'],
    ['from a later release', (text) => text.replace('"version":1', '"version":2'), 'Update Twofork'],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), 'UTF-16'],
    ['something else', () => 'hello', 'no Twofork manifest'],
  ])('that is %s is refused', async (_, change, cause) => {
    const folder = plant(scratch(), { a: 'data' });
    const out = await manifestOf(folder);
    fs.writeFileSync(out, change(fs.readFileSync(out, 'utf8')));
    expect(twofork(['verify', out, folder])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });

  test('that Windows has saved again still verifies, with any names', async () => {
    const folder = plant(scratch(), { 'a\nb\u2028%\r/c': 'data' });
    fs.writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.of(0xe9)]), 'not UTF-8');
    const out = await manifestOf(folder);
    fs.writeFileSync(out, `\ufeff${fs.readFileSync(out, 'utf8').replaceAll('\n', '\r\n')}\r\n`);
    expect(await verify(out, folder)).toEqual({ compared: 4, mismatches: [] });
  });
});

describe('verify', () => {
  test('names what is missing, extra and changed, and in which part', async () => {
    const cwd = plant(scratch(), {
      ...{ 'old/gone/deep/x': 'x', 'old/kept/a': 'data', 'old/kept/._a': HEADER },
      ...{
        'new/added': 'x',
        'new/kept/a': 'data',
        'new/kept/._a': dotUnderscore(finderInfo('APPLmine'), {}, 'other'),
      },
    });
    const { status, stdout } = twofork(['verify', await manifestOf(join(cwd, 'old')), 'new'], { cwd });
    expect([status, ...stdout.trimEnd().split('\n')]).toEqual([
      1,
      `Changed: ${join('new/kept/a')}: entry 9 (Finder info) differs; the attribute com.example.note is only in the manifest; the resource fork differs`,
      'Missing: gone: it is only in the manifest',
      `Extra: ${join('new/added')}: it is only in the folder`,
      'Different: 3 items.',
    ]);
  });

  test('never passes a file that was damaged when the manifest was made', () => {
    const cwd = plant(scratch(), { 'in/a': 'data', 'in/._a': HEADER.subarray(0, 60) });
    expect(twofork(['manifest', 'in', '--out', 'm'], { cwd }).status).toBe(1);
    expect(twofork(['verify', 'm', 'in'], { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('damaged'),
    });
  });

  test('finds a change past the folders that are read at once', async () => {
    const files = Array.from({ length: 2400 }, (_, at) => [`${at % 40}/${at % 80}/${at}`, `${at}`]);
    const folder = plant(scratch(), Object.fromEntries(files));
    const manifest = await manifestOf(folder);
    plant(folder, { '9/49/2369': 'changed' });
    expect(await verify(manifest, folder)).toMatchObject({
      compared: 2521,
      mismatches: [{ first: '9/49/2369' }],
    });
  });

  test('says what compare says against the original', async () => {
    skipWithoutStreams();
    const target = fc.constantFrom('single', 'double', 'native', 'netatalk2', 'basilisk');
    const outcomes = new Set<boolean>();
    const agrees = fc.asyncProperty(
      randomTree,
      fc.option(randomTree, { freq: 2 }),
      target,
      async (spec, added, to) => {
        const [original, out] = [plantRandom(join(scratch(), 'tree'), spec), scratch()];
        const manifest = await manifestOf(original);
        await attempt(original, out, { to });
        const now = plantRandom(join(out, 'tree'), added ?? [], 'later');
        const said = ({ compared, mismatches }) => [
          compared,
          mismatches.map((each) => ({ ...each, first: 'first' in each })),
        ];
        const verified = await verify(manifest, now);
        expect(said(verified)).toEqual(said(await comparePaths(original, now, AUTO)));
        outcomes.add(verified.mismatches.length === 0);
      },
    );
    await fc.assert(agrees, { seed: 28, numRuns: 40 });
    expect(outcomes.size).toBe(2);
  });
});

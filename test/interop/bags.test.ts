import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBagit } from '../../resources/scripts/bagit.mjs';
import { reasonToSkip } from '../../resources/scripts/test-programs.mjs';
import { verifyBag } from '../../main/engine/manifest/verify-bag';
import { attempt, convert, twofork } from '../support/cli';
import { listing, plant, scratch, snapshot } from '../support/scratch';
import { skipFor } from '../support/skipping';
import { HEADER, mixedTree } from '../support/trees';

const PAIR = { a: 'data', '._a': HEADER };
const folder = (files, name = 'in') => plant(join(scratch(), name), files);
const text = (bag: string, name: string) => fs.readFileSync(join(bag, name), 'utf8');

async function bagOf(source: string, options = {}) {
  const bag = join(scratch(), 'bag');
  await convert(source, bag, { to: 'single', bag: true, ...options });
  return bag;
}

async function mismatchesOf(bag: string) {
  const found: string[] = [];
  await verifyBag(
    bag,
    {},
    { onMismatch: ({ first, second, reasons }) => found.push(`${first ?? second}: ${reasons}`) },
  );
  return found;
}

function bagit(...args: string[]) {
  skipFor(!findBagit() && 'needs bagit.py');
  const { status, stderr } = spawnSync(findBagit()!, args, { encoding: 'utf8' });
  expect(status, stderr).toBe(0);
}

describe('a bag', () => {
  test.each(['single', 'double', 'netatalk2', 'zip'])(
    'of %s passes sha256sum, bagit.py and verify, and so does a careless copy',
    async (to) => {
      skipFor(reasonToSkip('sha256sum'));
      const bag = await bagOf(mixedTree(), { to });
      execFileSync('sha256sum', ['-c', '--strict', 'manifest-sha256.txt', 'tagmanifest-sha256.txt'], {
        cwd: bag,
      });
      execFileSync('cp', ['-R', bag, `${bag} copy`]);
      expect([await mismatchesOf(bag), await mismatchesOf(`${bag} copy`)]).toEqual([[], []]);
      bagit('--validate', bag);
    },
  );

  test('says which source each part came from', async () => {
    const source = folder(PAIR);
    const sha256 = (content) => createHash('sha256').update(content).digest('hex');
    const records = text(await bagOf(source), 'twofork-sources.jsonl')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(records).toContainEqual({
      outputs: ['data/in/a.as'],
      source: join(source, 'a'),
      inputs: Object.entries(PAIR).map(([name, content]) => ({
        path: join(source, name),
        sha256: sha256(content),
      })),
      forks: { data: sha256('data'), resource: sha256('fork') },
    });
  });

  test.each(['double', 'basilisk', 'hfs'])(
    'of %s has names in UTF-8, and counts all that it checks',
    async (to) => {
      skipFor(process.platform !== 'linux' && 'needs a disk that takes any bytes in a name');
      const source = folder({ café: 'data', '._café': HEADER });
      fs.writeFileSync(Buffer.from(`${source}/na\x95ve`, 'latin1'), 'plain');
      const bag = await bagOf(source, { to });
      const { summary } = twofork(['verify', bag, '--json']);
      const files = text(bag, 'manifest-sha256.txt').trimEnd().split('\n').length;
      expect(summary).toMatchObject({ same: true, compared: 4, bag: { files } });
      expect(text(bag, 'manifest-sha256.txt')).not.toContain('\ufffd');
      bagit('--validate', bag);
    },
  );

  test('encodes line breaks and percent signs', async () => {
    const bag = await bagOf(folder({ 'Icon\r': '', 'a\nb': '', '100%': '', '%0D': '' }), { names: 'linux' });
    expect(text(bag, 'manifest-sha256.txt').match(/(?<=data\/in\/).*/g)).toEqual([
      '%250D',
      '100%25',
      'Icon%0D',
      'a%0Ab',
    ]);
    expect(await mismatchesOf(bag)).toEqual([]);
    bagit('--validate', await bagOf(folder({ 'Icon\r': '', 'a\nb': '' }), { names: 'linux' }));
  });

  test('has no link that leads out of it or nowhere', async () => {
    const [source, bag] = [folder({ plain: 'plain' }), join(scratch(), 'bag')];
    const links = { inside: 'plain', nowhere: 'gone', outside: join(source, 'plain') };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(source, name));
    const { summary } = await attempt(source, bag, { to: 'single', bag: true });
    expect([summary.counts.failed, listing(join(bag, 'data/in'))]).toEqual([2, ['inside', 'plain']]);
    bagit('--validate', bag);
    expect([twofork(['undo', summary.batch!]).status, fs.existsSync(bag)]).toEqual([0, false]);
  });

  test('grows with a second job, which undo takes back', async () => {
    const source = folder(PAIR);
    const bag = await bagOf(source);
    expect((await convert(source, bag, { to: 'single', bag: true })).summary.batch).toBeUndefined();
    fs.appendFileSync(join(bag, 'bag-info.txt'), 'External-Identifier: 17\n');
    const before = snapshot(bag);
    const { summary } = await convert(folder(PAIR, 'more'), bag, { to: 'single', bag: true });
    expect(text(bag, 'bag-info.txt')).toContain('External-Identifier: 17');
    expect(text(bag, 'twofork-sources.jsonl')).toMatch(/data\/in\/a.as.*data\/more\/a.as/s);
    expect(await mismatchesOf(bag)).toEqual([]);
    expect(twofork(['undo', summary.batch!]).status).toBe(0);
    expect({ ...snapshot(bag), data: undefined }).toEqual({ ...before, data: undefined });
  });

  test('that has come to harm gets no new checksums', async () => {
    const bag = await bagOf(folder(PAIR));
    fs.appendFileSync(join(bag, 'data/in/a.as'), 'x');
    await expect(attempt(folder(PAIR, 'more'), bag, { to: 'single', bag: true })).rejects.toThrow(
      'no longer verifies',
    );
  });

  test('is refused for a target that uses attributes, without --out, and in a folder of other files', () => {
    const cwd = plant(scratch(), { 'in/a': 'a', 'full/x': 'x' });
    const status = (...args: string[]) =>
      twofork(['convert', 'in', '--bag', '--to', ...args], { cwd }).status;
    expect(['native', 'netatalk', 'samba'].map((to) => status(to, '--out', 'bag'))).toEqual([2, 2, 2]);
    expect([
      status('single'),
      status('single', '--out', 'full'),
      status('single', '--out', 'bag', '--dry-run'),
    ]).toEqual([2, 1, 0]);
    expect(listing(cwd)).toEqual(['full', 'full/x', 'in', 'in/a']);
  });
});

describe('verify', () => {
  test('finds what is changed, missing and extra, at both levels', async () => {
    const bag = await bagOf(folder({ ...PAIR, b: 'b', 'empty/': '' }), { to: 'double' });
    fs.rmSync(join(bag, 'data/in/._a'));
    fs.rmdirSync(join(bag, 'data/in/empty'));
    plant(bag, { 'data/in/b': 'B', 'data/c': 'c', 'bag-info.txt': '' });
    expect(await mismatchesOf(bag)).toEqual([
      expect.stringMatching(/^in\/a: .*the resource fork differs/),
      'data/in/b: its bytes do not match manifest-sha256.txt,the data fork differs',
      'in/empty: it is only in the first',
      `${join(bag, 'data/c')}: it is not in manifest-sha256.txt,it is only in the second`,
      'bag-info.txt: its bytes do not match tagmanifest-sha256.txt',
      'data/in/._a: it is only in manifest-sha256.txt',
    ]);
  });

  test("checks the bytes of bagit.py's bag", () => {
    const bag = folder({ '100%': 'a', 'sub/b': 'b' });
    bagit('--md5', '--sha512', bag);
    expect(twofork(['verify', bag])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('no manifest of Mac files'),
    });
    plant(bag, { 'data/sub/b': 'B' });
    expect(twofork(['verify', bag])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('manifest-md5.txt'),
    });
  });
});

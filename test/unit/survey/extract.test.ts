import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openExtraction, type Wanted } from '../../../main/engine/extract';
import { targetFormats } from '../../../main/stores/formats';
import { readBytes } from '../../../shared/model/bytes';
import { appleDouble, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { CLI, convert, twofork } from '../../support/cli';
import { listing, plant, scratch } from '../../support/scratch';
import { BIG_FORK, HEADER } from '../../support/trees';
import { BLANK, ESSENTIAL, FONT_FORK, JUNK } from '../../support/worth';

async function extracted(path: string, wanted: Wanted, salvage = false, open = false) {
  const { bytes, close } = await openExtraction(path, wanted, { encoding: 'auto', salvage, open });
  try {
    return Buffer.from(readBytes(bytes));
  } finally {
    close();
  }
}

it.each(targetFormats().map(({ id }) => id))('gives both forks and the Finder info of %s', async (to) => {
  const tree = plant(scratch(), { Font: 'data', '._Font': ESSENTIAL });
  const [path = ''] = (await convert(join(tree, 'Font'), scratch(), { to })).items[0]!.outputs;
  const get = (wanted: Wanted) => extracted(path, wanted, false, to === 'hfs');
  expect(await get({ fork: 'resource' })).toEqual(FONT_FORK);
  expect(String(await get({ fork: 'data' }))).toBe('data');
  expect(await get({ entry: 9 })).toEqual(finderInfo('LWFNASPF'));
});

it.each<[Wanted, string | Buffer]>([
  [{ attribute: 'com.example.note' }, 'hello'],
  [{ attribute: 'user.com.example.note' }, 'hello'],
  [{ attribute: 'com.apple.FinderInfo' }, finderInfo()],
  [{ attribute: 'com.apple.ResourceFork' }, 'fork'],
  [{ entry: 1 }, 'data'],
  [{ entry: 2 }, 'fork'],
])('gives %j by way of the header', async (wanted, bytes) => {
  const tree = plant(scratch(), { a: 'data', '._a': HEADER });
  expect(await extracted(join(tree, '._a'), wanted)).toEqual(Buffer.from(bytes));
});

it('says what the file has in place of what it lacks', async () => {
  const path = join(plant(scratch(), { a: '', '._a': dotUnderscore(BLANK, JUNK) }), 'a');
  await expect(extracted(path, { fork: 'resource' })).rejects.toThrow('It has no resource fork.');
  await expect(extracted(path, { entry: 4 })).rejects.toThrow('It has no entry 4 (comment).');
  await expect(extracted(path, { attribute: 'x' })).rejects.toMatchObject({
    advice: 'It has com.apple.quarantine and com.apple.provenance.',
  });
  expect(await extracted(path, { entry: 9 })).toEqual(BLANK);
});

it('takes one named member of a container, and never guesses among several', async () => {
  const tree = plant(scratch(), { 'in/a': 'one', 'in/._a': HEADER, 'in/b': 'two', 'in/._b': ESSENTIAL });
  const [zip = ''] = (await convert(join(tree, 'in'), scratch(), { to: 'zip' })).items[0]!.outputs;
  await expect(extracted(zip, { fork: 'resource' })).rejects.toThrow('It holds 2 files.');
  expect(await extracted(join(zip, 'in/b'), { fork: 'resource' })).toEqual(FONT_FORK);
});

it('gives part of a fork only on request', async () => {
  const path = join(plant(scratch(), { '._a': appleDouble({ 2: 'whole fork' }).subarray(0, -5) }), '._a');
  await expect(extracted(path, { fork: 'resource' })).rejects.toMatchObject({ code: 'damaged' });
  expect(String(await extracted(path, { fork: 'resource' }, true))).toBe('whole');
});

describe('the command', () => {
  it('writes a new file, and never over one', () => {
    const cwd = plant(scratch(), { 'Game.rsrc': ESSENTIAL });
    expect(twofork(['extract', 'Game.rsrc', '--fork', 'resource', '--out', 'o'], { cwd }).status).toBe(0);
    expect(twofork(['extract', 'Game.rsrc', '--entry', '9', '--out', 'o'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exists already'),
    });
    expect(readFileSync(join(cwd, 'o'))).toEqual(FONT_FORK);
    expect(listing(cwd)).toEqual(['Game.rsrc', 'o']);
  });

  it('fills a pipe with a long fork, and shows a terminal only text', () => {
    const fork = Buffer.concat(
      Array.from({ length: 9 }, (_, at) => Buffer.concat([BIG_FORK, Buffer.of(at)])),
    );
    const cwd = plant(scratch(), { '._a': dotUnderscore(BLANK, JUNK, fork) });
    const command = [CLI, 'extract', '._a'];
    const piped = spawnSync(process.execPath, [...command, '--fork', 'resource'], { cwd });
    expect(piped.stdout.equals(fork)).toBe(true);

    const onTerminal = (...args: string[]) =>
      spawnSync(
        'python3',
        ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, ...command, ...args],
        {
          cwd,
          encoding: 'utf8',
        },
      ).stdout;
    expect(onTerminal('--fork', 'resource')).toMatch(/That is binary[^\0]*$/);
    expect(onTerminal('--attribute', 'com.apple.quarantine')).toContain('0081;65000000;Safari;');
  });
});

import { execFileSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pairNamesakes } from '../../../main/engine/compare/namesakes';
import { comparePaths } from '../../../main/engine/compare-paths';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { convert, twofork } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

const numbers = (count: number) => Array.from({ length: count }, (_, at) => at);
const compare = (a: string, b: string, more = {}) => comparePaths(a, b, { encoding: 'auto', ...more });

describe('items with one own name', () => {
  test('a changed file is held against the one that it was', async () => {
    const side = (nameOf, changed?: number) =>
      plant(
        scratch(),
        Object.fromEntries(
          numbers(12).map((at) => [`${nameOf(at)}.as`, single('x', `${at}${at === changed ? '!' : ''}`)]),
        ),
      );
    const { mismatches } = await compare(
      side((at) => at),
      side((at) => 11 - at, 3),
    );
    expect(mismatches).toMatchObject([
      {
        first: expect.stringMatching(/\b3.as$/),
        second: expect.stringMatching(/\b8.as$/),
        reasons: ['the data fork differs'],
      },
    ]);
  });

  test('twelve archives that each open into a folder of one name are paired by what they hold', async () => {
    const zips = scratch();
    for (const at of numbers(12)) {
      const disk = plant(scratch(), {
        'Untitled/same': 'same',
        [`Untitled/own ${at}`]: 'own',
        'Untitled/notes': `notes ${at}`,
        'Untitled/._notes': HEADER,
      });
      await convert(join(disk, 'Untitled'), zips, { to: 'zip' });
    }
    const other = scratch();
    execFileSync('cp', ['-a', `${zips}/.`, other]);
    renameSync(join(other, 'Untitled 2.zip'), join(other, 'z.zip'));
    expect(await compare(zips, other, { unpack: true })).toMatchObject({ compared: 49, mismatches: [] });
  });

  test('folders that have each changed a little still find their partners', async () => {
    const file = (name, sha256) => ({
      source: name,
      notices: [],
      fingerprint: { kind: 'file', name, data: { bytes: 1, sha256 } },
    });
    const folder = (at, version): any => ({
      source: at,
      fingerprint: { kind: 'folder', name: 'Untitled' },
      list: async () => ({ items: [file('kept', `kept ${at}`), file('edited', `${version} ${at}`)] }),
    });
    const pairs = await pairNamesakes(
      numbers(30).map((at) => folder(at, 'old')),
      numbers(30)
        .reverse()
        .map((at) => folder(at, 'new')),
    );
    expect([...pairs].filter(([one, other]) => one.source === other.source)).toHaveLength(30);
  });
});

describe('while a side was unread, compare cannot tell', () => {
  function tarAndFolder(files) {
    const cwd = plant(scratch(), { ...files, 'a/': '' });
    execFileSync('tar', ['cf', 'a/x.tar', '-C', 'b', 'x'], { cwd });
    return cwd;
  }

  test.each([
    ['a/x.tar', 'b/x'],
    ['b/x', 'a/x.tar'],
    ['a', 'b'],
  ])('between %s and %s', (...paths) => {
    const cwd = tarAndFolder({ 'b/x/f': 'data', 'b/x/._f': HEADER });
    const { status, stdout } = twofork(['compare', ...paths], { cwd });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/--open.*\nCannot tell/s)]);
    expect(twofork(['compare', ...paths, '--open'], { cwd }).status).toBe(0);
  });

  test('whether metadata is missing, though it can tell that data differs', async () => {
    const cap = plant(scratch(), { x: 'data', '.finderinfo/x': Buffer.alloc(300, 1) });
    const against = async (x) =>
      (await compare(join(cap, 'x'), join(plant(scratch(), { x, '._x': dotUnderscore(finderInfo()) }), 'x')))
        .mismatches;
    expect([(await against('data'))[0]!.unsure, (await against('other'))[0]!.unsure]).toEqual([
      true,
      undefined,
    ]);
  });

  test('but a closed archive that is gone is a difference', async () => {
    const cwd = tarAndFolder({ 'b/x/f': 'data', 'b/x/._f': HEADER });
    expect((await compare(join(cwd, 'a'), scratch())).mismatches).toEqual([
      { first: join(cwd, 'a/x.tar'), reasons: ['it is only in the first'] },
    ]);
  });
});

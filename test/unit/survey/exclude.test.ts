import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { convert, twofork } from '../../support/cli';
import { FORK, finderDat, finderRecord, INFO } from '../../support/layouts';
import { listing, plant, scratch } from '../../support/scratch';
import { HEADER } from '../../support/trees';

describe('--exclude', () => {
  test.each([
    ['a header', { 'x.tmp': '', '._x.tmp': HEADER }],
    ['an orphan header', { '._x.tmp': HEADER }],
    ['a stale header', { '._x.tmp': dotUnderscore(finderInfo()) }],
    ['Netatalk', { 'x.tmp': '', '.AppleDouble/x.tmp': HEADER }],
    ['Synology', { 'x.tmp': '', '@eaDir/x.tmp@SynoResource': HEADER }],
    ['Basilisk', { 'x.tmp': '', '.finf/x.tmp': INFO, '.rsrc/x.tmp': FORK }],
    ['stream files', { 'x.tmp': '', 'x.tmp:AFP_Resource': FORK }],
    ['CAP', { 'x.tmp': '', '.finderinfo/x.tmp': INFO }],
    ['a header tree', { 'x.tmp/a': '', '__MACOSX/._x.tmp': HEADER, '__MACOSX/x.tmp/._a': HEADER }],
  ])('takes the sidecars along: %s', async (_, files) => {
    const out = scratch();
    await convert(plant(join(scratch(), 'in'), { kept: 'kept', ...files }), out, {
      to: 'single',
      exclude: ['*.tmp'],
    });
    expect(listing(out)).toEqual(['in', 'in/kept']);
  });

  test('never parts a file from its header', async () => {
    const source = plant(scratch(), { a: '', '._a': HEADER });
    expect(
      (await convert(source, scratch(), { to: 'single', exclude: ['.*'] })).named('a').resourceBytes,
    ).toBe(4);
  });

  test('keeps a shared sidecar and an archive that still hold something left out', async () => {
    const source = plant(scratch(), {
      a: 'a',
      b: 'b',
      'FINDER.DAT': finderDat([finderRecord('a', 'A'), finderRecord('b', 'B')]),
    });
    for (const [name, files] of Object.entries({ mixed: ['b', 'c'], whole: ['d'] }))
      await convert(
        plant(join(scratch(), name), Object.fromEntries(files.map((each) => [each, each]))),
        source,
        { to: 'zip' },
      );
    await convert(source, 'replace', { to: 'single', unpack: true, exclude: ['b'] });
    expect(listing(source)).toEqual([
      'FINDER.DAT',
      'a.as',
      'b',
      'mixed',
      'mixed.zip',
      'mixed/c',
      'whole',
      'whole/d',
    ]);
  });

  test('holds for every command that reads a tree', () => {
    const cwd = plant(scratch(), {
      'in/a': 'a',
      'in/x.psd': '',
      'in/._x.psd': HEADER,
      'in/build/o': '',
      'in/sub/build/o': '',
    });
    const run = (...args: string[]) =>
      twofork([...args, '--exclude', '*.psd', '--exclude', './build'], { cwd });
    twofork(['convert', 'in', '--to', 'single', '--out', 'out', '--exclude', '/build/'], { cwd });
    expect(run('survey', 'in').stdout).toMatch(/was read in 2 files. Whatever matches/);
    expect(run('inspect', 'in', '--json').items.map(({ name }) => name)).toEqual([
      'in',
      'a',
      'sub',
      'build',
      'o',
    ]);
    expect(run('compare', 'in', 'out/in').status).toBe(0);
    expect(run('manifest', 'in', '--out', 'm').stdout).toContain('2 files');
    expect(twofork(['verify', 'm', 'out/in'], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('left out'),
    });
  });

  test('is named when a repository is copied', () => {
    const cwd = plant(scratch(), { 'in/.git/HEAD': 'ref', 'in/a': 'a' });
    const run = (...args: string[]) =>
      twofork(['convert', 'in', '--to', 'basilisk', ...args], { cwd }).stdout;
    expect(run('--out', 'all')).toContain('--exclude .git');
    expect(run('--out', 'less', '--exclude', '.git') + run('--replace')).not.toContain('--exclude');
  });
});

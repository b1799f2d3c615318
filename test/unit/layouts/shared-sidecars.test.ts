import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isCutShort } from '../../../shared/formats/pc-exchange/finder-dat';
import { attempt, CLI, noticeCodes } from '../../support/cli';
import { FORK, finderDat, finderRecord, INFO } from '../../support/layouts';
import { listing, plant, scratch } from '../../support/scratch';
import { skipFor } from '../../support/skipping';
import { HEADER } from '../../support/trees';

const INDEX = finderDat([finderRecord('Long a', 'A'), finderRecord('Long b', 'B')]);

describe('a FINDER.DAT that is cut short', () => {
  test.each([512, 1024, 4096])('shows at any length inside a record, with %i-byte clusters', (size) => {
    const index = finderDat(
      Array.from({ length: 14 }, (_, at) => finderRecord(`File ${at}`, `FILE${at}`)),
      size,
    );
    const starts = Array.from({ length: 14 }, (_, at) => index.indexOf(`FILE${at} `) - 80);
    for (const start of starts) {
      const passed = Array.from({ length: 92 }, (_, at) => at + 1).filter(
        (kept) => !isCutShort(index.subarray(0, start + kept)),
      );
      expect(passed, `the record at ${start}`).toEqual([92]);
    }
    expect(isCutShort(Buffer.concat([INDEX], 512))).toBe(false);
  });

  test('fails every file of its folder, and stays', async () => {
    const source = plant(scratch(), { A: 'a', B: 'b', 'FINDER.DAT': INDEX.subarray(0, 170) });
    const { named } = await attempt(source, 'replace', { to: 'single' });
    for (const name of ['Long a', 'B'])
      expect(named(name).error).toMatchObject({
        code: 'damaged',
        message: expect.stringContaining('FINDER.DAT'),
      });
    const salvaged = await attempt(source, scratch(), { to: 'single', salvage: true });
    expect(salvaged.named('Long a').fileType).toBe('LWFN');
    expect(noticeCodes(salvaged.named('B'))).toContain('salvaged');
    expect(listing(source)).toEqual(['A', 'B', 'FINDER.DAT']);
  });

  test('by its container, at the end of a record, fails them too', async () => {
    skipFor(process.platform !== 'linux' && 'needs GNU tar');
    const cwd = plant(scratch(), { A: 'a', B: 'b', 'FINDER.DAT': INDEX });
    const tar = execFileSync('tar', ['cf', '-', 'A', 'B', 'FINDER.DAT'], { cwd });
    const cut = plant(scratch(), { 'x.tar': tar.subarray(0, tar.indexOf(INDEX) + 92) });
    const { named } = await attempt(join(cut, 'x.tar'), scratch(), { to: 'single', open: true });
    expect(named('B').error?.code).toBe('damaged');
  });
});

describe('a sidecar that cannot be read', () => {
  /** Root reads any file, unless it gives up the right to. */
  function run(cwd: string, ...args: string[]) {
    skipFor(process.platform !== 'linux' && "needs Linux's permissions");
    const powerless =
      process.getuid!() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
    const [program, ...rest] = [...powerless, process.execPath, CLI, ...args];
    const { status, stdout, stderr } = spawnSync(program!, rest, { cwd, encoding: 'utf8' });
    return { status, said: stdout + stderr };
  }

  test.each([
    ['d/FINDER.DAT', { 'd/FINDER.DAT': INDEX }],
    ['d/RESOURCE.FRK', { 'd/RESOURCE.FRK/A': FORK }],
    ['d/.finf/A', { 'd/.finf/A': INFO }],
    ['d/.AppleDouble', { 'd/.AppleDouble/A': HEADER }],
    ['d/@eaDir', { 'd/@eaDir/A@SynoResource': HEADER }],
    ['d/A:rsrc', { 'd/A:rsrc': FORK }],
    ['__MACOSX', { '__MACOSX/d/._A': HEADER }],
  ])('fails the file that %s serves, by name', (locked, files) => {
    const root = plant(scratch(), { 'd/A': 'a', ...files });
    const bare = join(plant(scratch(), { A: 'a' }), 'A');
    fs.chmodSync(join(root, locked), 0);
    const named = { status: 1, said: expect.stringContaining(`"${locked.split('/').at(-1)}"`) };
    expect(run(root, 'convert', 'd/A', '--to', 'single', '--replace')).toEqual(named);
    expect(run(root, 'compare', 'd/A', bare)).toEqual(named);
  });

  test('is found by name in a folder that cannot be listed', () => {
    const root = plant(scratch(), { 'd/A': 'a', 'd/FINDER.DAT': INDEX });
    fs.chmodSync(join(root, 'd'), 0o111);
    expect(run(root, 'inspect', 'd/A').said).toContain('LWFN');
  });
});

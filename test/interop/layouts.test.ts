// genisoimage reads most Unix layouts of Mac files into an HFS image, and hfsutils reads that.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { afpInfo, appleDouble } from '../support/apple-bytes';
import { convert } from '../support/cli';
import { judgeHfs } from '../support/hfs-tools';
import { finderDat, finderRecord, FORK, heliosFile, INFO, LAYOUTS, parseFile } from '../support/layouts';
import { listing, plant, scratch } from '../support/scratch';

const canJudge = ['genisoimage', 'hmount'].every((program) => !spawnSync(program, ['--version']).error);
const sha1 = (bytes = Buffer.alloc(0) as Buffer) => createHash('sha1').update(bytes).digest('hex');

function judged(source: string, flags: string[]) {
  const image = join(scratch(), 'image.iso');
  execFileSync('genisoimage', ['-quiet', '-hfs', '-no-desktop', ...flags, '-o', image, source], {
    stdio: 'pipe',
  });
  const files = Object.entries(judgeHfs(scratch(), fs.readFileSync(image))).filter(
    ([, facts]) => facts !== 'folder',
  );
  return Object.fromEntries(files.map(([name, { codes, data, fork }]) => [name, { codes, data, fork }]));
}

async function converted(source: string) {
  const out = scratch();
  await convert(source, out, { to: 'single' });
  return Object.fromEntries(
    listing(join(out, 'in')).map((name) => {
      const { entries } = parseFile(join(out, 'in', name));
      return [
        name.slice(0, -3),
        { codes: entries[9]!.toString('latin1', 0, 8), data: sha1(entries[1]), fork: sha1(entries[2]) },
      ];
    }),
  );
}

const numbers = [0, 1, 2, 3, 4, 5, 6];
const PC_EXCHANGE = {
  ...Object.fromEntries(
    numbers.flatMap((at) => [
      [`file${at}.txt`, `data ${at}`],
      [`resource.frk/file${at}.txt`, FORK],
    ]),
  ),
  'finder.dat': finderDat(numbers.map((at) => finderRecord(`Long name ${at}`, `FILE${at}   TXT`))),
};
const HEADER = appleDouble([
  [9, INFO],
  [2, FORK],
]);

describe.skipIf(!canJudge)('genisoimage', () => {
  test.each([
    ['PC Exchange', PC_EXCHANGE, ['--exchange', '-cluster-size', '512']],
    ['DAVE', LAYOUTS.dave, ['--dave']],
    [
      'NAME:stream files',
      { Font: 'data', 'Font:Afp_Resource': FORK, 'Font:Afp_AfpInfo': afpInfo(INFO) },
      ['--sfm'],
    ],
    ['Netatalk 2', { Font: 'data', '.AppleDouble/Font': HEADER }, ['--netatalk']],
    ['%NAME headers', { Font: 'data', '%Font': HEADER }, ['--double']],
  ])('agrees on %s', async (_layout, files, flags) => {
    const source = plant(join(scratch(), 'in'), files!);
    const ours = await converted(source);
    expect(Object.values(ours)[0]).toMatchObject({ codes: 'LWFNASPF', fork: sha1(FORK) });
    expect(judged(source, flags)).toMatchObject(ours);
  });

  test('reads the Helios file that Twofork names as unread, as the notice advises', async () => {
    const source = plant(join(scratch(), 'in'), { Font: 'data', '.rsrc/Font': heliosFile(FORK) });
    const { named } = await convert(source, scratch(), { to: 'single' });
    const flags = /genisoimage -hfs (.+) -o /.exec(named('Font').notices[0]!.message)![1]!.split(' ');
    expect(judged(source, flags).Font).toMatchObject({ codes: 'LWFNASPF', fork: sha1(FORK) });
  });
});

// Every target gives the same verdict on the same loss, conflict and damage, in a dry run and in a real one.
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { targetFormats } from '../../../main/stores/formats';
import type { ConvertOptions } from '../../../shared/model/options';
import { appleDouble, finderInfo } from '../../support/apple-bytes';
import { attempt, convert } from '../../support/cli';
import { listing, plant, scratch } from '../../support/scratch';

/** No target writes such a header by default, so each has work to do, and each can hold all that is in it. */
const HEADER = appleDouble([
  [9, finderInfo()],
  [2, 'fork'],
]);
const SOURCES = {
  whole: HEADER,
  lossy: Buffer.concat([HEADER, Buffer.from('bytes that belong to no entry')]),
  damaged: HEADER.subarray(0, -1),
};

interface Case {
  source: keyof typeof SOURCES;
  where: 'replace' | 'out';
  /** What has the output's name already. */
  there?: 'the same' | 'another' | 'a link';
  options?: Partial<ConvertOptions>;
  /** The status or the error's code, and then the notices' codes. */
  verdict: string;
  sourceGoes?: boolean;
}

const CASES: Case[] = [
  { source: 'whole', where: 'replace', verdict: 'written', sourceGoes: true },
  { source: 'lossy', where: 'out', verdict: 'written loss' },
  { source: 'lossy', where: 'replace', verdict: 'loss-refused loss' },
  {
    source: 'lossy',
    where: 'replace',
    options: { allowLoss: true },
    verdict: 'written loss',
    sourceGoes: true,
  },
  { source: 'whole', where: 'out', there: 'the same', verdict: 'unchanged' },
  { source: 'whole', where: 'out', there: 'another', verdict: 'written renamed' },
  { source: 'whole', where: 'out', there: 'another', options: { onConflict: 'skip' }, verdict: 'skipped' },
  {
    source: 'whole',
    where: 'out',
    there: 'another',
    options: { onConflict: 'overwrite' },
    verdict: 'written',
  },
  {
    source: 'whole',
    where: 'out',
    there: 'a link',
    options: { onConflict: 'overwrite' },
    verdict: 'in-the-way',
  },
  { source: 'damaged', where: 'out', verdict: 'damaged' },
  { source: 'damaged', where: 'replace', options: { allowLoss: true }, verdict: 'damaged' },
  { source: 'damaged', where: 'out', options: { salvage: true }, verdict: 'written salvaged' },
];

const sourceWith = (header: Uint8Array, data: string) => {
  const path = join(plant(scratch(), { a: data, '%a': header }), 'a');
  fs.utimesSync(path, 1e9, 1e9);
  return path;
};

describe.each(targetFormats().map(({ id }) => id))('to %s', (to) => {
  test.each(CASES)('$source, $where, $there, $options: $verdict', async (each) => {
    const [path, out] = [sourceWith(SOURCES[each.source], 'data'), scratch()];
    if (each.there) {
      const earlier = each.there === 'the same' ? path : sourceWith(HEADER, 'other data');
      const [taken] = (await convert(earlier, out, { to })).items[0]!.outputs as [string];
      if (each.there === 'a link') {
        fs.rmSync(taken);
        fs.symlinkSync('elsewhere', taken);
      }
    }
    const before = [listing(join(path, '..')), listing(out)];
    const outputs: string[][] = [];
    for (const dryRun of [true, false]) {
      const where = each.where === 'out' ? out : each.where;
      const [item] = (await attempt(path, where, { to, ...each.options }, { dryRun })).items;
      const status = item!.status === (dryRun ? 'planned' : 'converted') ? 'written' : item!.status;
      const codes = item!.notices
        .map(({ code }) => code)
        .filter((code) => code !== 'note' && code !== 'fallback');
      expect([item!.error?.code ?? status, ...new Set(codes)].join(' ')).toBe(each.verdict);
      outputs.push(item!.outputs.sort());
      if (dryRun || status !== 'written') expect([listing(join(path, '..')), listing(out)]).toEqual(before);
    }
    expect(outputs[1]).toEqual(outputs[0]);
    expect(fs.existsSync(join(path, '../%a'))).toBe(!each.sourceGoes);
  });
});

import { randomInt } from 'node:crypto';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch';
import { fuzz } from './run';
import { TARGETS } from './targets';

const seed = Number(process.env.FUZZ_SEED ?? randomInt(2 ** 31));
const seconds = Number(process.env.FUZZ_SECONDS ?? 600) / TARGETS.length;

for (const target of TARGETS) {
  test(target.name, async () => {
    const end = Date.now() + seconds * 1000;
    const { whole, rejected } = await fuzz(target, { seed, folder: scratch(), goOn: () => Date.now() < end });
    console.log(`${target.name}, FUZZ_SEED=${seed}: ${whole} whole, ${rejected} rejected`);
    expect(whole + rejected).toBeGreaterThan(0);
  });
}

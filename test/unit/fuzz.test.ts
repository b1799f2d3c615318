import { describe, expect, test } from 'vitest';
import { fuzz, type FuzzTarget } from '../fuzz/run';
import { TARGETS } from '../fuzz/targets';
import { scratch } from '../support/scratch';

const run = (target: FuzzTarget) =>
  fuzz(target, { seed: 19870821, folder: scratch(), goOn: (cases) => cases < target.quickCases });

describe('mutated input', () => {
  for (const target of TARGETS) {
    test(target.name, async () => {
      const { whole, rejected } = await run(target);
      // A run that never gets past the magic number, or never breaks anything, would prove nothing.
      expect(Math.min(whole, rejected)).toBeGreaterThan(target.quickCases / 50);
    });
  }
});

describe('the fuzzer finds a parser that trusts a length', () => {
  const trusting = (use: (bytes: Buffer, length: number) => unknown): FuzzTarget => ({
    name: 'trusting',
    quickCases: 500,
    seeds: () => [Buffer.from('\0\0\0\x04data')],
    check(bytes) {
      if (bytes.length < 4) return 'rejected';
      use(bytes, bytes.readUInt32BE(0));
      return 'whole';
    },
  });

  test('to read', async () => {
    await expect(run(trusting((bytes, length) => bytes.readUInt8(length)))).rejects.toThrow(
      /case \d+: RangeError/,
    );
  });

  test('to allocate', async () => {
    await expect(run(trusting((_, length) => new Uint8Array(length >>> 4)))).rejects.toThrow(/allocated \d+/);
  });
});

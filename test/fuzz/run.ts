import assert from 'node:assert';
import { type ByteRange, rangeOf } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { mutate } from './mutate';
import { seeded } from './random';

/** `rejected` covers reported damage, a `TwoforkError`, and bytes that are not the format at all. */
export type Outcome = 'whole' | 'rejected';

export interface FuzzTarget {
  name: string;
  /** How many inputs the short run tries. */
  quickCases: number;
  /** Each must come out `whole`. */
  seeds(folder: string): Uint8Array[] | Promise<Uint8Array[]>;
  /** Mends checksums. Half the inputs get this, so that changes reach the code behind them. */
  repair?(bytes: Buffer): Buffer;
  /** Asserts the parser's invariants. `folder` is for files, and is kept empty by the target. */
  check(bytes: Buffer, folder: string): Outcome | Promise<Outcome>;
}

/** Inputs are a few kilobytes. Fixed working buffers come to well under this. */
const ALLOCATION_LIMIT = 16 * 1024 * 1024;

/** Like a large file: nothing is in memory, and a read outside it throws. */
export function onDemand(bytes: Uint8Array): ByteRange {
  const range = rangeOf(bytes);
  return { length: range.length, readInto: (target, position) => range.readInto(target, position) };
}

/** Only decoding may refuse: a `TwoforkError` from anything after it is a finding. */
export async function unlessRefused<Result>(decode: () => Result | Promise<Result>) {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof TwoforkError) return undefined;
    throw error;
  }
}

async function checkWithinMemory(target: FuzzTarget, input: Buffer, folder: string) {
  const before = process.memoryUsage().arrayBuffers;
  const outcome = await target.check(input, folder);
  const allocated = process.memoryUsage().arrayBuffers - before;
  assert(allocated < ALLOCATION_LIMIT, `${input.length} bytes of input allocated ${allocated}`);
  return outcome;
}

export interface FuzzRun {
  seed: number;
  folder: string;
  goOn(cases: number): boolean;
}

export async function fuzz(target: FuzzTarget, { seed, folder, goOn }: FuzzRun) {
  const seeds = await target.seeds(folder);
  for (const [index, bytes] of seeds.entries()) {
    assert.equal(
      await target.check(Buffer.from(bytes), folder),
      'whole',
      `seed file ${index} of ${target.name}`,
    );
  }
  const tally = { whole: 0, rejected: 0 };
  for (let index = 0; goOn(index); index++) {
    const random = seeded(seed, index);
    const mutated = mutate(seeds, random);
    const input = target.repair && random(2) ? target.repair(mutated) : mutated;
    try {
      tally[await checkWithinMemory(target, input, folder)]++;
    } catch (cause) {
      const where = `${target.name}, FUZZ_SEED=${seed}, case ${index}`;
      throw new Error(`${where}: ${String(cause)}\nInput in base64: ${input.toString('base64')}`, { cause });
    }
  }
  return tally;
}

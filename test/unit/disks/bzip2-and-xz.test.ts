import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { expandBzip2 } from '../../../main/stores/containers/compressed/bzip2';
import { expandXz } from '../../../main/stores/containers/compressed/xz';
import { rangeOf } from '../../../shared/model/bytes';
import { noise } from '../../support/hfs-tools';

describe.each([
  ['bzip2', expandBzip2],
  ['xz', expandXz],
])('%s', (program, expand) => {
  const plain = Buffer.concat([noise(150_000), Buffer.alloc(200_000, 'again ')]);
  const pack = () => execFileSync(program, { input: plain });
  const expanded = (packed: Buffer) => {
    const parts: Buffer[] = [];
    expand(rangeOf(packed), (bytes) => parts.push(Buffer.from(bytes)));
    return Buffer.concat(parts);
  };

  test('expands what the program wrote, in one stream or two', () => {
    expect(expanded(pack()).equals(plain)).toBe(true);
    expect(expanded(Buffer.concat([pack(), pack()])).equals(Buffer.concat([plain, plain]))).toBe(true);
  });

  test('refuses a changed byte and an early end', () => {
    const packed = pack();
    for (const length of [0, 20, 100_000, packed.length - 1])
      expect(() => expanded(packed.subarray(0, length))).toThrow();
    packed[5000]! ^= 1;
    expect(() => expanded(packed)).toThrow();
  });
});

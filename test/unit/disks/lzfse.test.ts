import { expect, test } from 'vitest';
import { expandLzfse } from '../../../shared/formats/lzfse/lzfse';
import { lzfseOf } from '../../support/lzfse-blocks.mjs';

const text = 'Some words, and a pause........ '.repeat(200);
const packed = lzfseOf(Buffer.from(text));

test('a stored block and an entropy-coded one expand in turn', () => {
  const output = Buffer.alloc(3 + text.length);
  expect(expandLzfse(Buffer.concat([Buffer.from('bvx-\x03\0\0\0abc'), packed]), output)).toBe(output.length);
  expect(output.toString()).toBe(`abc${text}`);
});

test('a stream that is cut short, or too long for its output, is refused', () => {
  expect(() => expandLzfse(packed.subarray(0, -10), Buffer.alloc(text.length))).toThrow(RangeError);
  expect(() => expandLzfse(packed, Buffer.alloc(text.length - 1))).toThrow(RangeError);
});

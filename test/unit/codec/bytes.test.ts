import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  asciiText,
  int32At,
  lazyRange,
  put16,
  put32,
  readBytes,
  sliceRange,
  uint16At,
  uint32At,
} from '../../../shared/model/bytes';

it('reads and writes big-endian numbers as Buffer does', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 5, maxLength: 5 }), (bytes) => {
      const judge = Buffer.from(bytes);
      expect([uint16At(bytes, 1), int32At(bytes, 1), uint32At(bytes, 1)]).toEqual([
        judge.readUInt16BE(1),
        judge.readInt32BE(1),
        judge.readUInt32BE(1),
      ]);
      const written = new Uint8Array(10);
      put16(written, 0, judge.readUInt16BE(1));
      put32(written, 2, judge.readInt32BE(1));
      put32(written, 6, judge.readUInt32BE(1));
      expect([...written]).toEqual([...bytes.subarray(1, 3), ...bytes.subarray(1), ...bytes.subarray(1)]);
    }),
  );
});

it('reads any run of bytes as Latin-1', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 900, size: 'max' }), fc.nat(900), (bytes, from) => {
      const start = Math.min(from, bytes.length);
      expect(asciiText(bytes, start)).toBe(Buffer.from(bytes).toString('latin1', start));
    }),
  );
});

it('gives the same bytes of a range however much of it is in memory, and reads only for the rest', () => {
  const bytes = Uint8Array.from({ length: 60 }, (_, at) => at);
  fc.assert(
    fc.property(
      fc.nat(60),
      fc.nat(20),
      fc.nat(20),
      fc.integer({ min: 1, max: 20 }),
      (held, outer, inner, length) => {
        let reads = 0;
        const read = (target: Uint8Array, position: number) => {
          reads++;
          target.set(bytes.subarray(position, position + target.length));
        };
        const slice = sliceRange(lazyRange(bytes.length, read, bytes.subarray(0, held)), outer);
        const end = outer + inner + length;
        expect([...readBytes(slice, inner, length)]).toEqual([...bytes.subarray(outer + inner, end)]);
        expect(reads).toBe(end > held ? 1 : 0);
        expect(() => readBytes(slice, inner, 61)).toThrow(RangeError);
      },
    ),
  );
});

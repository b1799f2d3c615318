import fc from 'fast-check';
import { Header } from 'tar/header';
import { expect, test } from 'vitest';
import { headerIn } from '../../../main/stores/containers/tar/header';

function byTheLibrary(block: Buffer) {
  try {
    const { cksumValid, mode, size, mtime } = new Header(block);
    // The library's type depends on the header's own name, which may be only the start of a longer path.
    return cksumValid ? { type: expect.any(String), mode, size, modifiedMs: mtime?.getTime() } : undefined;
  } catch {
    return undefined;
  }
}

/** As writers spell a number: with zeros or spaces before it, in base 256, or not at all. */
const field = (width: number) =>
  fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .tuple(
          fc.nat(8 ** Math.min(width - 1, 10) - 1),
          fc.constantFrom('0', '0', ' '),
          fc.constantFrom('\0', ' '),
        )
        .map(([value, pad, end]) => value.toString(8).padStart(width - 1, pad) + end),
    },
    fc.constantFrom('', '7'.repeat(width), '12389', '\x80'.padEnd(width - 1, '\0') + '\x07'),
  );

const blocks = fc
  .record({
    name: fc.constantFrom('file', 'é/x', '', 'n'.repeat(100)),
    mode: field(8),
    size: field(12),
    modified: field(12),
    type: fc.constantFrom('0', '0', 'x', '\0', '2', 'L', '?'),
    checksumOffBy: fc.constantFrom(0, 0, 0, 1),
  })
  .map(({ name, mode, size, modified, type, checksumOffBy }) => {
    const block = Buffer.alloc(512);
    const fields = {
      0: name,
      100: mode,
      124: size,
      136: modified,
      148: ' '.repeat(8),
      156: type,
      257: 'ustar\x0000',
    };
    for (const [at, text] of Object.entries(fields)) block.write(text, Number(at), 'latin1');
    const sum = block.reduce((total, byte) => total + byte, checksumOffBy);
    block.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
    return block;
  });

test('every header is read as the tar library reads it', () => {
  const types = new Set<string | undefined>();
  fc.assert(
    fc.property(blocks, (block) => {
      expect(headerIn(block)).toEqual(byTheLibrary(block));
      types.add(headerIn(block)?.type);
    }),
    { numRuns: 3000 },
  );
  expect([...types]).toEqual(expect.arrayContaining(['file', 'pax', 'unknown', undefined]));
});

test('a block that is cut short is no header', () => {
  const whole = fc.sample(blocks, 100).filter((block) => headerIn(block)?.type === 'file');
  expect(whole.length).toBeGreaterThan(0);
  for (const block of whole) expect(headerIn(block.subarray(0, 511))).toBeUndefined();
});

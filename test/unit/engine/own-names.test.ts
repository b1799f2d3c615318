// A file's own name survives whatever name it has to take on disk.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { appleSingle, parse } from '../../support/apple-bytes';
import { convert } from '../../support/cli';
import { attributesOf, listing, plant, scratch } from '../../support/scratch';
import { single } from '../../support/trees';

const TARGETS = ['single', 'double', 'native'] as const;

describe('plain files', () => {
  it('are wrapped only with --all', async () => {
    const out = scratch();
    await convert(join(plant(scratch(), { a: 'text' }), 'a'), out, { to: 'single', all: true });
    expect(parse(readFileSync(join(out, 'a.as'))).entries).toMatchObject({
      1: Buffer.from('text'),
      3: Buffer.from('a'),
    });
  });

  it.each(TARGETS)('get their names back, and nothing else, after a rename for %s', async (to) => {
    const [first, second] = [scratch(), scratch()];
    await convert(
      plant(scratch(), { 'why?/a:b': 'text' }),
      first,
      { to, names: 'windows' },
      { mirror: true },
    );
    expect(listing(first).join()).not.toMatch(/[?:]/);
    await convert(first, second, { to }, { mirror: true });
    expect(listing(second)).toEqual(['why?', 'why?/a:b']);
    expect(attributesOf(join(second, 'why?/a:b'))).toEqual({});
  });
});

describe('stored names', () => {
  it.each([
    '../../x',
    '/abs',
    '..',
    '.',
    '',
    'a\0b',
    'Icon\r',
    'n'.repeat(300),
    '.twofork-x.tmp',
    '._x',
    '.AppleDouble',
    '__MACOSX',
  ])('%j stays inside the destination and comes back', async (name) => {
    const root = plant(scratch(), { 'in/x.as': single(name) });
    const [out, back] = [join(root, 'a/b/out'), scratch()];
    await convert(join(root, 'in'), out, { to: 'double' }, { mirror: true });
    expect(listing(root).filter((path) => !path.startsWith('a/b/out/'))).toEqual([
      'a',
      'a/b',
      'a/b/out',
      'in',
      'in/x.as',
    ]);
    expect(listing(out)).toHaveLength(2);
    await convert(out, back, { to: 'single' }, { mirror: true });
    expect(readFileSync(join(back, listing(back)[0]!))).toEqual(single(name));
  });

  it('are read in the encoding asked for, and keep their bytes', async () => {
    const name = Buffer.from('93fa967b', 'hex');
    const [out, back] = [scratch(), scratch()];
    await convert(
      plant(scratch(), { 'x.as': appleSingle({ 3: name }) }),
      out,
      { to: 'native', encoding: 'mac-japanese' },
      { mirror: true },
    );
    expect(listing(out)).toEqual(['日本']);
    await convert(out, back, { to: 'single' }, { mirror: true });
    expect(parse(readFileSync(join(back, '日本.as'))).entries[3]).toEqual(name);
  });
});

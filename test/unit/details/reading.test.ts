import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readPage } from '../../../main/engine/details/byte-page';
import { findOwnIcon } from '../../../main/engine/details/own-icon';
import { saveBytes } from '../../../main/engine/details/save-bytes';
import { SourceFinder } from '../../../main/engine/details/source-finder';
import { holesBetween } from '../../../shared/details/byte-layout';
import { originalOf, outputOf, type Whereabouts } from '../../../shared/details/whereabouts';
import { rangeOf, readBytes } from '../../../shared/model/bytes';
import { targetFormats } from '../../../main/stores/formats';
import { appleSingle, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, convert } from '../../support/cli';
import { iconFamily, latin, resourceFork } from '../../support/resource-bytes';
import { listing, plant, scratch } from '../../support/scratch';

function newFinder() {
  const finder = new SourceFinder();
  onTestFinished(() => finder.close());
  return finder;
}

async function read(finder: SourceFinder, where: Whereabouts) {
  const { from, file, close } = await finder.open(where, 'auto');
  const data = Buffer.from(readBytes(file.dataFork)).toString('latin1');
  close();
  return { from, data };
}

const withIcon = (colour: number) => resourceFork(iconFamily(-16455, colour));
const colourOf = async (finder: SourceFinder, ...places: Whereabouts[]) =>
  Buffer.from((await findOwnIcon(places, 32, finder))?.bytes.subarray(0, 3) ?? []).toString('hex');

describe("finding a row's file", () => {
  it.each(targetFormats().map(({ id }) => id))(
    'reads the original, the output and their icons for %s',
    async (to) => {
      const file = (data: string) => appleSingle({ 3: 'a/b', 9: finderInfo(), 2: withIcon(35), 1: data });
      const root = plant(scratch(), {
        'in/one/x.as': file('first'),
        'in/two/x.as': file('second'),
        'in/two/Icon\r': '',
        'in/two/._Icon\r': dotUnderscore(finderInfo('iconMACS'), {}, withIcon(5)),
      });
      const { items, named } = await convert(join(root, 'in'), join(root, 'out'), { to });
      const finder = newFinder();
      const [first, second] = items
        .filter(({ name }) => name === 'a/b')
        .sort((a, b) => a.dataBytes - b.dataBytes);
      expect(await read(finder, originalOf(first!))).toEqual({ from: 'single', data: 'first' });
      const from = { 'infinite-mac': 'basilisk', hfs: 'disk' }[to] ?? to;
      expect(await read(finder, outputOf(first!)!)).toEqual({ from, data: 'first' });
      expect(await read(finder, outputOf(second!)!)).toEqual({ from, data: 'second' });
      expect(await colourOf(finder, outputOf(first!)!)).toBe('ff0000');
      expect(await colourOf(finder, originalOf(named('two')))).toBe('ffff00');
      expect(await colourOf(finder, outputOf(named('two'))!)).toBe('ffff00');
      expect(await colourOf(finder, originalOf(named('one')))).toBe('');
    },
  );

  it('opens a zip only when the row is one of its members', async () => {
    const root = plant(scratch(), { 'a.as': appleSingle({ 9: finderInfo(), 1: 'inner' }) });
    const zip = (await convert(join(root, 'a.as'), join(root, 'in'), { to: 'zip' })).items[0]!.outputs[0]!;
    const plan = (path: string) => convert(path, join(root, 'out'), {}, { dryRun: true });
    const finder = newFinder();
    expect(await read(finder, originalOf((await plan(zip)).named('a')))).toEqual({
      from: 'zip',
      data: 'inner',
    });
    const asFile = async () => read(finder, originalOf((await plan(join(root, 'in'))).named('a.zip')));
    expect(await asFile()).toEqual({ from: 'plain', data: readFileSync(zip, 'latin1') });
    plant(root, { 'in/._a.zip': dotUnderscore(finderInfo()) });
    expect(await asFile()).toEqual({ from: 'double', data: readFileSync(zip, 'latin1') });
  });

  it('does not open a FIFO', async () => {
    const root = scratch();
    execFileSync('mkfifo', [join(root, 'pipe')]);
    const { named } = await attempt(join(root, 'pipe'), 'beside', {}, { dryRun: true });
    await expect(newFinder().open(originalOf(named('pipe')), 'auto')).rejects.toMatchObject({
      code: 'special-file',
    });
  });

  it('takes the icon from the output once the original is replaced', async () => {
    const root = plant(scratch(), { 'a.as': appleSingle({ 2: withIcon(35) }) });
    const [item] = (await convert(join(root, 'a.as'), 'replace', {})).items;
    expect(await colourOf(newFinder(), originalOf(item!), outputOf(item!)!)).toBe('ff0000');
  });
});

describe('pages of bytes', () => {
  it('add up to the text, wherever they cut a character', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), fc.integer({ min: 4, max: 9 }), (text, size) => {
        const range = rangeOf(Buffer.from(text));
        const pages = Array.from({ length: Math.ceil(range.length / size) }, (_, at) =>
          readPage(range, at * size, size, 'auto'),
        );
        expect(pages.map((page) => page.text).join('')).toBe(text);
        expect(Buffer.concat(pages.map(({ bytes }) => bytes))).toEqual(Buffer.from(text));
      }),
    );
  });

  it('lose no Mac OS Roman letter at an edge, and are empty past the end', () => {
    const range = rangeOf(latin('cafe\x8etude'));
    expect([0, 4, 8, 400].map((offset) => readPage(range, offset, 4, 'auto').text)).toEqual([
      'cafe',
      'étud',
      'e',
      '',
    ]);
  });
});

it('finds the holes among overlapping, empty and absurd extents', () => {
  const used = [
    [0, 10],
    [20, 30],
    [25, 5],
    [15, 0],
    [500, 9],
  ].map(([offset, length]) => ({ offset, length }));
  expect(holesBetween(used, 60)).toEqual([
    { offset: 10, length: 10 },
    { offset: 50, length: 10 },
  ]);
});

it('leaves the old file and nothing else when a save fails part-way', () => {
  const root = plant(scratch(), { old: 'kept' });
  const failing = {
    length: 1_000_000,
    readInto(_: Uint8Array, position: number) {
      if (position > 0) throw new Error('unplugged');
    },
  };
  const saving = { path: join(root, 'old'), temporary: join(root, 'part'), inputs: [] };
  expect(() => saveBytes(failing, saving)).toThrow('unplugged');
  expect([listing(root), readFileSync(saving.path, 'utf8')]).toEqual([['old'], 'kept']);
});

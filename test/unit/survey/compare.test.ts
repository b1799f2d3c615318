import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { comparePaths } from '../../../main/engine/compare-paths';
import { openSource } from '../../../main/engine/open-source';
import type { ReadSettings } from '../../../main/engine/scan/scan';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { convert, twofork } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { BLANK, ESSENTIAL, FONT_FORK, USEFUL } from '../../support/worth';

type Files = Record<string, string | Uint8Array>;

/** Compares `path` in two trees. */
function compare(first: Files, second: Files, path = '', reading: Partial<ReadSettings> = {}) {
  const [a, b] = [first, second].map((files) => join(plant(scratch(), files), path));
  return comparePaths(a!, b!, { encoding: 'auto', ...reading });
}

describe('a layout that is not read', () => {
  const cap = (fork: string) => ({ x: 'data', '.resource/x': fork, '.finderinfo/x': Buffer.alloc(300, 1) });

  it('is counted once by verify, though the manifest has it too', () => {
    const [tree, manifest] = [plant(scratch(), cap('fork')), join(scratch(), 'manifest')];
    twofork(['manifest', tree, '--out', manifest]);
    expect(twofork(['verify', manifest, tree, '--json']).summary.notices).toMatchObject([{ count: 1 }]);
  });

  it.each(['', 'x'])('is compared as bytes, with "%s" named', async (path) => {
    expect(await compare(cap('fork'), cap('fork'), path)).toMatchObject({
      mismatches: [],
      unread: [{ code: 'unread', message: expect.stringContaining('CAP'), count: 2 }],
    });
    expect((await compare(cap('fork'), cap('fore'), path)).mismatches).toContainEqual(
      expect.objectContaining({ unsure: true, first: expect.not.stringContaining('.resource') }),
    );
  });

  it('is never called the same as a file without it', () => {
    const cwd = plant(scratch(), {
      'a/x': 'data',
      'a/.resource/x': 'fork',
      'a/.finderinfo/x': 'info',
      'b/x': 'data',
    });
    const { status, stdout } = twofork(['compare', 'a/x', 'b/x'], { cwd });
    expect(status).toBe(1);
    expect(stdout).toMatch(/CAP.*Cannot tell/s);
    expect(stdout).not.toMatch(/the same/i);
  });
});

it('looks at the fork that only a name ties to a named file', async () => {
  const naps = (fork: string) => ({ 'x#040000': 'data', 'x#040000r': fork });
  expect((await compare(naps('fork'), naps('fork'), 'x#040000')).mismatches).toEqual([]);
  expect((await compare(naps('fork'), naps('fore'), 'x#040000')).mismatches).toMatchObject([
    { unsure: true },
  ]);
});

describe('a container', () => {
  async function macBinary() {
    const { items } = await convert(join(plant(scratch(), { x: '', '._x': ESSENTIAL }), 'x'), scratch(), {
      to: 'macbinary',
    });
    return readFileSync(items[0]!.outputs[0]!);
  }

  it('that is left closed is compared as bytes, and named by compare and inspect', async () => {
    const files = { 'x.bin': await macBinary() };
    const notice = { code: 'unread', remedy: { unpack: true } };
    expect(await compare(files, files)).toMatchObject({ mismatches: [], unread: [notice] });
    expect((await compare(files, files, '', { unpack: true })).unread).toBeUndefined();
    expect(twofork(['inspect', plant(scratch(), files), '--json']).items[1]).toMatchObject({
      notices: [notice],
    });
  });

  it('has metadata of its own, which counts against another container', async () => {
    const bare = { 'x.bin': await macBinary() };
    const withHeader = (header: Uint8Array) => ({ ...bare, '._x.bin': header });
    expect(
      (await compare(withHeader(dotUnderscore(BLANK, { 'com.apple.TextEncoding': 'utf-8' })), bare, 'x.bin'))
        .mismatches,
    ).toEqual([]);
    expect((await compare(withHeader(ESSENTIAL), withHeader(ESSENTIAL), 'x.bin')).mismatches).toEqual([]);
    expect((await compare(withHeader(ESSENTIAL), bare, 'x.bin')).mismatches).toMatchObject([
      { unsure: true },
    ]);
  });
});

it('leaves out the attributes that are dropped', async () => {
  const [marked, unmarked] = [USEFUL, dotUnderscore(finderInfo())].map((header) => ({
    x: 'data',
    '._x': header,
  }));
  const drop = ['com.apple.quarantine', 'com.apple.provenance'];
  expect((await compare(marked!, unmarked!)).mismatches).toHaveLength(1);
  expect((await compare(marked!, unmarked!, '', { drop })).mismatches).toEqual([]);
});

it('reads a layout of bare sidecars as the pair that it equals', async () => {
  const emulator = { x: '', '.rsrc/x': FONT_FORK, '.finf/x': finderInfo('LWFNASPF') };
  expect((await compare(emulator, { x: '', '._x': ESSENTIAL })).mismatches).toEqual([]);
  const opened = await openSource(join(plant(scratch(), emulator), 'x'), { encoding: 'auto' });
  opened.close();
  expect(opened).toMatchObject({
    from: 'basilisk',
    appraisal: { worth: 'essential' },
    sidecars: { length: 2 },
  });
});

it('shows a stale header as the file that it describes', () => {
  const cwd = plant(scratch(), { '._gone': USEFUL });
  expect(twofork(['inspect', '._gone', '--json'], { cwd }).items).toMatchObject([
    {
      name: 'gone',
      format: 'double',
      fileType: 'TEXT',
      parts: [{ role: 'header' }],
      notices: [{ code: 'orphan' }],
    },
  ]);
});

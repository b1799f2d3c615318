// The short look at a share's files may call a file plain only if the reader would.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { NOT_SURELY_PLAIN, sizesOfPlainFiles } from '../../../main/engine/scan/plain-files';
import { finderInfo } from '../../support/apple-bytes';
import { plant, scratch, setAttribute } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

const sizesIn = (folder: string, names: string[], areCopied = false) =>
  Object.fromEntries(sizesOfPlainFiles(folder, names, areCopied).map((size, at) => [names[at], size]));

describe('a short look at the files of a folder', () => {
  it('gives the size of a plain file, on either side of one page', () => {
    const sizes = { empty: 0, short: 4095, page: 4096, long: 4097, é語: 7 };
    const files = Object.entries(sizes).map(([name, size]) => [name, 'x'.repeat(size)]);
    const folder = plant(scratch(), Object.fromEntries(files));
    for (const areCopied of [false, true])
      expect(sizesIn(folder, Object.keys(sizes), areCopied)).toEqual(sizes);
  });

  it('leaves Mac files, and files that have gone, to the reader', () => {
    const folder = plant(scratch(), { single: single('a'), header: HEADER, native: 'data', plain: 'data' });
    setAttribute(join(folder, 'native'), 'com.apple.FinderInfo', finderInfo());
    const others = ['single', 'header', 'native', 'gone'];
    expect(sizesOfPlainFiles(folder, [...others, 'plain'])).toEqual([
      ...others.map(() => NOT_SURELY_PLAIN),
      4,
    ]);
    expect(sizesOfPlainFiles(join(folder, 'gone'), ['plain'])).toEqual([NOT_SURELY_PLAIN]);
  });
});

describe.runIf(process.platform === 'linux')('a short look on Linux', () => {
  it('follows no link, and waits on no FIFO, that has taken the place of a file', () => {
    const folder = plant(scratch(), { plain: 'data', 'folder/': '' });
    fs.symlinkSync('plain', join(folder, 'link'));
    execFileSync('mkfifo', [join(folder, 'fifo')]);
    for (const areCopied of [false, true]) {
      expect(sizesIn(folder, ['link', 'fifo', 'folder'], areCopied)).toEqual({
        link: NOT_SURELY_PLAIN,
        fifo: NOT_SURELY_PLAIN,
        folder: NOT_SURELY_PLAIN,
      });
    }
  });

  it('opens a name that is not UTF-8 as its bytes, and not as the name that it prints as', () => {
    const folder = plant(scratch(), { 'caf\ufffd': 'other file' });
    fs.writeFileSync(Buffer.concat([Buffer.from(`${folder}/caf`), Buffer.of(0x8e)]), 'data');
    expect(sizesOfPlainFiles(folder, ['caf\udc8e', 'caf\ufffd'])).toEqual([4, 10]);
  });

  it('closes whatever it opens', () => {
    const folder = plant(scratch(), { plain: 'data', single: single('a'), 'folder/': '' });
    expect(sizesOfPlainFiles(folder, ['plain', 'single', 'folder', 'gone'])[0]).toBe(4);
    const open = fs
      .readdirSync('/proc/self/fd')
      .flatMap((fd) =>
        fs.existsSync(`/proc/self/fd/${fd}`) ? [fs.readlinkSync(`/proc/self/fd/${fd}`)] : [],
      );
    expect(open.filter((path) => path.startsWith(folder))).toEqual([]);
  });
});

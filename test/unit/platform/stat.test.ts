import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fstat, statIfPresent, systemPath, withOpenFile } from '../../../main/platform/files';
import { linuxLstat } from '../../../main/platform/linux-stat';
import { plant, scratch } from '../../support/scratch';

const DATES = ['atime', 'mtime', 'ctime', 'birthtime'];
const KINDS = ['isFile', 'isDirectory', 'isSymbolicLink', 'isFIFO', 'isCharacterDevice'];

const allOf = (stats) => ({
  ...stats,
  ...Object.fromEntries(DATES.map((date) => [date, stats[date]])),
  ...Object.fromEntries(KINDS.map((kind) => [kind, stats[kind]()])),
});

describe.skipIf(process.platform !== 'linux')("a file's status on Linux", () => {
  test("is what Node's own call gives, to the last digit that a stamp could hold", () => {
    const folder = plant(scratch(), { old: 'a', late: 'b', huge: '', 'inner/café': 'c' });
    const at = (name) => join(folder, name);
    execFileSync('touch', ['-d', '1904-01-01 00:00:01.123456789', at('old')]);
    execFileSync('touch', ['-d', '2140-02-06 06:28:15.999999999', at('late')]);
    execFileSync('mkfifo', [at('fifo')]);
    fs.truncateSync(at('huge'), 5 * 2 ** 30 + 1);
    fs.chmodSync(at('old'), 0o4751);
    fs.linkSync(at('late'), at('twin'));
    fs.symlinkSync('nowhere', at('link'));
    fs.writeFileSync(systemPath(at('raw\udc8e')), 'd');

    const openable = ['old', 'late', 'huge', 'inner', 'inner/café', 'fifo', 'raw\udc8e'].map(at);
    for (const path of [...openable, at('link'), '/dev/urandom'])
      expect(allOf(linuxLstat(path)), path).toEqual(allOf(fs.lstatSync(systemPath(path))));
    for (const path of openable)
      withOpenFile(path, ({ fd, stats }) => expect(allOf(stats), path).toEqual(allOf(fs.fstatSync(fd))));
  });

  test('is missing only where nothing is, and any other fault is thrown', () => {
    const folder = plant(scratch(), { file: 'a' });
    fs.symlinkSync('loop', join(folder, 'loop'));
    for (const name of ['none', 'file/inside', 'x'.repeat(300)])
      expect(statIfPresent(join(folder, name))).toBeUndefined();
    expect(() => statIfPresent(join(folder, 'loop/inside'))).toThrow(/ELOOP/);
    expect(() => statIfPresent(join(folder, 'file\0more'))).toThrow(/null bytes/);
    expect(() => fstat({ path: folder, fd: -100 })).toThrow(/"fd"/);
  });
});

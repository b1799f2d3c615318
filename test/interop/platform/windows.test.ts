import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withOpenFile } from '../../../main/platform/files';
import { createPlatform } from '../../../main/platform/win32';
import { rangeOf } from '../../../shared/model/bytes';
import { afpInfo, finderInfo } from '../../support/apple-bytes';
import { listing, plant, scratch } from '../../support/scratch';
import { attributeAccess, windowsOnNtfs, windowsOnStandIn } from './systems';

function setUp(context) {
  const volume = windowsOnNtfs(context);
  const path = join(volume.folder, 'file');
  fs.writeFileSync(path, 'data');
  return { ...volume, path, ...attributeAccess(volume.system, path) };
}

test('the streams are those of Services for Macintosh', (context) => {
  const { path, write } = setUp(context);
  write('com.apple.FinderInfo', finderInfo());
  write('com.apple.ResourceFork', 'fork');
  write('com.apple.metadata:tags', 'tags');
  const listed = execFileSync('getfattr', [
    '--absolute-names',
    '--only-values',
    '-n',
    'ntfs.streams.list',
    path,
  ]);
  expect(String(listed).split('\0').sort()).toEqual([
    'AFP_AfpInfo',
    'AFP_Resource',
    'com.apple.metadata\uf022tags',
  ]);
  expect(fs.readFileSync(`${path}:AFP_AfpInfo`)).toEqual(afpInfo(finderInfo()));
  expect(fs.readFileSync(`${path}:AFP_Resource`, 'utf8')).toBe('fork');
});

test('an AFP_AfpInfo that holds more than Finder info, or is malformed, is kept whole', (context) => {
  const { path, read } = setUp(context);
  const withProdosType = afpInfo(finderInfo(), '040000200000');
  fs.writeFileSync(`${path}:AFP_AfpInfo`, withProdosType);
  expect(read()).toEqual({ 'com.apple.FinderInfo': finderInfo(), AFP_AfpInfo: withProdosType });
  fs.writeFileSync(`${path}:AFP_AfpInfo`, 'short');
  expect(read()).toEqual({ AFP_AfpInfo: Buffer.from('short') });
});

test('a name that differs only in case is refused, and overwrites nothing', (context) => {
  const { write, read } = setUp(context);
  write('Note', 'first');
  expect(() => write('note', 'second')).toThrow(expect.objectContaining({ code: 'ENOTSUP' }));
  expect(read()).toEqual({ Note: Buffer.from('first') });
});

test('the mark of a download is no Mac metadata, and passes to the output', (context) => {
  const { system, path, read } = setUp(context);
  fs.writeFileSync(`${path}:Zone.Identifier`, 'ZoneId=3');
  fs.writeFileSync(`${path}.out`, '');
  withOpenFile(path, (from) => withOpenFile(`${path}.out`, (to) => system.copyHostAttributes!(from, to)));
  expect(read()).toEqual({});
  expect(fs.readFileSync(`${path}.out:Zone.Identifier`, 'utf8')).toBe('ZoneId=3');
});

test('a volume without streams has no attributes and no room, and gets no stray file', (context) => {
  const [system, folder] = [windowsOnStandIn(context), plant(scratch(), { file: 'data' })];
  expect(system.describeVolume(folder)).toEqual({ names: 'windows', attributeRoom: 0, maxValueBytes: 0 });
  withOpenFile(join(folder, 'file'), (file) => {
    expect(() => system.writeAttribute(file, 'note', rangeOf(Buffer.from('text')))).toThrow(
      expect.objectContaining({ code: 'ENOTSUP' }),
    );
    expect(system.readAttributes(file).size).toBe(0);
  });
  expect(listing(folder)).toEqual(['file']);
});

test('a rename waits for a scanner to let go', () => {
  const moveFile = vi.fn().mockImplementationOnce(() => {
    throw Object.assign(new Error('busy'), { code: 'EBUSY' });
  });
  createPlatform({ moveFile } as any).renameWithoutReplacing('a', 'b');
  expect(moveFile).toHaveBeenCalledTimes(2);
});

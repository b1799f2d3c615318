import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withOpenFile } from '../../../main/platform/files';
import { createPlatform } from '../../../main/platform/win32';
import { rangeOf, readBytes } from '../../../shared/model/bytes';
import { finderInfo, hex } from '../../support/apple-bytes';
import { windowsOnNtfs } from './systems';

const afpInfo = (tail = '000000000000') =>
  Buffer.concat([hex('41465000 00000100 00000000 00000080'), finderInfo(), hex(tail), Buffer.alloc(6)]);

function setUp(context) {
  const volume = windowsOnNtfs(context);
  const path = join(volume.folder, 'file');
  fs.writeFileSync(path, 'data');
  const write = (name, value, system = volume.system) =>
    withOpenFile(path, (file) => system.writeAttribute(file, name, rangeOf(Buffer.from(value))));
  const read = () =>
    withOpenFile(path, (file) =>
      Object.fromEntries(
        [...volume.system.readAttributes(file)].map(([name, value]) => [name, Buffer.from(readBytes(value))]),
      ),
    );
  return { ...volume, path, write, read };
}

test('the streams are those of Services for Macintosh', (context) => {
  const { path, write, streamsOf } = setUp(context);
  write('com.apple.FinderInfo', finderInfo());
  write('com.apple.ResourceFork', 'fork');
  write('com.apple.metadata:tags', 'tags');
  expect(streamsOf(path)).toEqual(['AFP_AfpInfo', 'AFP_Resource', 'com.apple.metadata\uf022tags']);
  expect(fs.readFileSync(`${path}:AFP_AfpInfo`)).toEqual(afpInfo());
  expect(fs.readFileSync(`${path}:AFP_Resource`, 'utf8')).toBe('fork');
});

test('an AFP_AfpInfo that holds more than Finder info, or is malformed, is kept whole', (context) => {
  const { path, read } = setUp(context);
  const withProdosType = afpInfo('040000200000');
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

test('a volume without streams has no room, and gets no stray file', (context) => {
  const { calls, folder, path, write, streamsOf } = setUp(context);
  const system = createPlatform({ ...calls, hasNamedStreams: () => false });
  expect(system.describeVolume(folder)).toEqual({ names: 'windows', attributeRoom: 0, maxValueBytes: 0 });
  expect(() => write('note', 'text', system)).toThrow(expect.objectContaining({ code: 'ENOTSUP' }));
  expect(streamsOf(path)).toEqual([]);
});

test('a rename waits for a scanner to let go', () => {
  const moveFile = vi.fn().mockImplementationOnce(() => {
    throw Object.assign(new Error('busy'), { code: 'EBUSY' });
  });
  createPlatform({ moveFile } as any).renameWithoutReplacing('a', 'b');
  expect(moveFile).toHaveBeenCalledTimes(2);
});

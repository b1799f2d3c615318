import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { extract, manifest, verify } from '../../../main/library';
import { plant, scratch } from '../../support/scratch';
import { HEADER } from '../../support/trees';

const pair = () => plant(scratch(), { a: 'data', '._a': HEADER });

test('a manifest verifies until a header is lost', async () => {
  const [folder, out] = [pair(), join(scratch(), 'manifest')];
  expect(await manifest(folder, { out })).toEqual({ files: 1, folders: 1, bytes: 8, problems: [] });
  expect(await verify(out, folder)).toEqual({ same: true, compared: 2, differences: [] });
  fs.rmSync(join(folder, '._a'));
  expect(await verify(out, folder)).toMatchObject({ same: false, differences: [{ first: 'a' }] });
  await expect(verify(join(folder, 'a'), folder)).rejects.toMatchObject({ code: 'unsupported' });
});

test('extract gives the bytes, or writes them to a new file', async () => {
  const [file, out] = [join(pair(), 'a'), join(scratch(), 'note')];
  expect(Buffer.from((await extract(file, { fork: 'resource' })).content!).toString()).toBe('fork');
  expect(await extract(file, { attribute: 'com.example.note', out })).toMatchObject({ bytes: 5 });
  expect(fs.readFileSync(out, 'utf8')).toBe('hello');
  await expect(extract(file, { entry: 4 })).rejects.toMatchObject({ code: 'not-found' });
  await expect(extract(file, {} as any)).rejects.toThrow(TypeError);
});

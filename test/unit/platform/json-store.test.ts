import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { beforeEach, expect, test } from 'vitest';
import { openJsonStore } from '../../../main/platform/json-store';
import { scratch } from '../../support/scratch';

let folder: string;
let path: string;
beforeEach(() => {
  folder = scratch();
  path = join(folder, 'store.json');
});
const open = () =>
  openJsonStore(path, { version: 2, schema: v.object({ size: v.number() }), defaults: { size: 0 } });

test('a value is stored with its version, and read back', () => {
  expect(open().get()).toEqual({ size: 0 });
  open().set({ size: 7 });
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ version: 2, value: { size: 7 } });
  expect(open().get()).toEqual({ size: 7 });
  expect(readdirSync(folder)).toEqual(['store.json']);
});

const marked = '\ufeff{ "version": 2, "value": { "size": 3 } }';
test.each([
  ['UTF-8', Buffer.from(marked)],
  ['UTF-16LE', Buffer.from(marked, 'utf16le')],
  ['UTF-16BE', Buffer.from(marked, 'utf16le').swap16()],
])('%s with a byte order mark is read', (_, bytes) => {
  writeFileSync(path, bytes);
  expect(open().get()).toEqual({ size: 3 });
});

test.each([
  ['', /JSON/],
  ['{ "version": 2, "value": { "size": 3, "note": "Entwürfe" } }', /not UTF-8/],
  ['{ "size": 3 }', /version/],
  ['{ "version": 2, "value": { "size": "big" } }', /size: .*Expected number/],
])('a damaged file, %j, is kept and its fault named', (text, fault) => {
  writeFileSync(path, text, 'latin1');
  const store = open();
  store.set({ size: 1 });
  const kept = join(
    folder,
    readdirSync(folder).find((name) => name.includes('damaged'))!,
  );
  expect(store.problem).toMatch(fault);
  expect(store.problem).toContain(kept);
  expect(readFileSync(kept, 'latin1')).toBe(text);
  expect(open().get()).toEqual({ size: 1 });
});

test('a newer file is never written', () => {
  writeFileSync(path, '{ "version": 3, "value": [] }');
  const store = open();
  store.set({ size: 1 });
  expect(store.problem).toContain('newer Twofork');
  expect(store.get()).toEqual({ size: 1 });
  expect(readFileSync(path, 'utf8')).toBe('{ "version": 3, "value": [] }');
});

test('a file that cannot be read is reported', () => {
  mkdirSync(path);
  expect(open().problem).toContain('cannot be read');
});

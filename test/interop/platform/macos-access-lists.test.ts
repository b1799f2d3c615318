// Access control lists between headers and files, with the macOS logic in the place of the host's.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { removeTree } from '../../../main/engine/spool/folders';
import { platform } from '../../../main/platform/current';
import { dotUnderscore, finderInfo, parse } from '../../support/apple-bytes';
import { convert, expectSameFiles } from '../../support/cli';
import { attributesOf, listing, plant, scratch, setAttribute } from '../../support/scratch';
import { obeyAccessLists, pretendToBe } from './node-calls';
import { macosOnStandIn } from './systems';

vi.mock('../../../main/platform/current', () => ({ platform: vi.fn() }));

const NAME = 'com.apple.acl.text';
const GUEST = 'user:FFFFEEEE-DDDD-CCCC-BBBB-AAAA000000C9:Guest:201:deny:read';
const ADMIN = 'group:ABCDEFAB-CDEF-ABCD-EFAB-CDEF00000050:admin:80:allow:write';
const INHERITED = 'group:ABCDEFAB-CDEF-ABCD-EFAB-CDEF00000014:staff:20:allow,inherited:read';
const deny = (rights: string) => `group:ABCDEFAB-CDEF-ABCD-EFAB-CDEF0000000C:everyone:12:deny:${rights}`;

const list = (...entries: string[]) => ['!#acl 1', ...entries, ''].join('\n');
const header = (text: string) => dotUnderscore(finderInfo(), { [NAME]: `${text}\0` });
const listOn = (path: string) => String(attributesOf(path).acl ?? list());
const attributesIn = (path: string) => parse(fs.readFileSync(path)).attributes;
const messagesOf = ({ items }) => items.flatMap(({ notices }) => notices.map(({ message }) => message));

function mac(context, files, volume?) {
  const { system, folder } = macosOnStandIn(context, volume);
  vi.mocked(platform).mockReturnValue(system);
  plant(folder, files);
  const out = scratch();
  obeyAccessLists(context);
  pretendToBe('darwin');
  return { folder, path: join(folder, 'file'), out };
}

function nativeFile(context, text: string) {
  const made = mac(context, { file: 'data' });
  setAttribute(made.path, 'mac.com.apple.FinderInfo', finderInfo());
  setAttribute(made.path, 'acl', text);
  return made;
}

test.for([
  ['with a closing zero', `${list(GUEST, ADMIN)}\0`],
  ['without one, as the oldest copyfile wrote it', list(GUEST, ADMIN)],
])("a header's list %s becomes the file's, and goes back byte for byte", async ([, value], context) => {
  const { path, out } = mac(context, {
    file: 'data',
    '._file': dotUnderscore(finderInfo(), { [NAME]: value }),
  });
  expect(messagesOf(await convert(path, out, { to: 'native' }))).toEqual([]);
  expect(listOn(join(out, 'file'))).toBe(list(GUEST, ADMIN));
  // Another Mac has other names for the same accounts.
  setAttribute(join(out, 'file'), 'acl', list(GUEST.replace('Guest:201', ':'), ADMIN, INHERITED));
  await convert(join(out, 'file'), join(out, 'back'), { to: 'double' });
  expect(attributesIn(join(out, 'back/._file'))).toEqual({ [NAME]: Buffer.from(value) });
});

test("a file's list goes into its header and onto its copy, unless it is dropped", async (context) => {
  const { path, out } = nativeFile(context, list(ADMIN, INHERITED));
  expect(messagesOf(await convert(path, out, { to: 'double' }))).toEqual([]);
  expect(String(attributesIn(join(out, '._file'))[NAME])).toBe(`${list(ADMIN, INHERITED)}\0`);
  await expectSameFiles(path, join(out, 'file'));

  await convert(path, join(out, 'native'), { to: 'native' });
  expect(listOn(join(out, 'native/file'))).toBe(list(ADMIN));
  await convert(path, join(out, 'dropped'), { to: 'native', drop: [NAME] });
  expect(listOn(join(out, 'dropped/file'))).toBe(list());
  for (const where of ['replace', 'beside', join(out, 'native')])
    expect((await convert(path, where, { to: 'native' })).items[0].status, where).toBe('unchanged');
});

test('a list that was edited wins, and the earlier one is kept beside it', async (context) => {
  const { path, out } = mac(context, { file: 'data', '._file': header(list(GUEST)) });
  await convert(path, 'replace', { to: 'native' });
  setAttribute(path, 'acl', list(ADMIN));
  await convert(path, out, { to: 'double' });
  expect(attributesIn(join(out, '._file'))).toEqual({
    [NAME]: Buffer.from(`${list(ADMIN)}\0`),
    [`org.twofork.conflict.${NAME}`]: Buffer.from(`${list(GUEST)}\0`),
  });
});

test("inherited entries are the folder's, and no list makes a Mac file of a plain one", async (context) => {
  const { folder, path, out } = nativeFile(context, list(INHERITED));
  plant(folder, { inherits: '', guarded: '' });
  setAttribute(join(folder, 'inherits'), 'acl', list(INHERITED));
  setAttribute(join(folder, 'guarded'), 'acl', list(ADMIN));
  const paths = [path, join(folder, 'inherits'), join(folder, 'guarded')];
  const result = await convert(paths, out, { to: 'double' });
  expect(listing(out)).toEqual(['._file', 'file', 'guarded', 'inherits']);
  expect(attributesIn(join(out, '._file'))).toEqual({});
  expect(messagesOf(result)).toEqual([expect.stringContaining(`Left behind: ${NAME}`)]);
  expect(result.named('guarded').notices).toHaveLength(1);
});

test('in place, a list joins the inherited entries, and undo takes it off', async (context) => {
  const own = deny('delete,writeattr,writeextattr');
  const { folder, path } = mac(context, { file: 'data', '._file': header(list(own)) });
  setAttribute(path, 'acl', list(INHERITED));
  await convert(path, 'replace', { to: 'native' });
  expect(listOn(path)).toBe(list(own, INHERITED));

  await convert(path, 'replace', { to: 'double' });
  await convert(path, 'replace', { to: 'native' });
  for (const left of [list(own, INHERITED), list(own, INHERITED), list(INHERITED)]) {
    expect((await undoBatch()).leftAlone).toEqual([]);
    expect(listOn(path)).toBe(left);
  }
  expect([listing(folder), Object.keys(attributesOf(path))]).toEqual([['._file', 'file'], ['acl']]);
});

test('a locked file that may not be deleted is replaced, comes back, and is cleared', async (context) => {
  const text = list(deny('delete'));
  const { folder, path } = mac(context, { file: 'data', '._file': header(text) });
  await convert(path, 'replace', { to: 'single' });
  await convert(`${path}.as`, 'replace', { to: 'native' });
  platform().writeHostInfo!(path, { locked: true });
  await convert(path, 'replace', { to: 'single' });
  expect((await undoBatch()).leftAlone).toEqual([]);
  expect([listing(folder), listOn(path)]).toEqual([['file'], text]);
  expect((await undoBatch()).leftAlone).toEqual([]);
  expect(listing(folder)).toEqual(['file.as']);

  setAttribute(`${path}.as`, 'acl', text);
  removeTree(`${path}.as`);
  expect(listing(folder)).toEqual([]);
});

test('a folder that may not be deleted gets its list, and undo removes it', async (context) => {
  const text = list(deny('delete'), GUEST);
  const { path, out } = mac(context, { 'file/inside': '', '._file': header(text) });
  await convert(path, out, { to: 'native' });
  expect(listOn(join(out, 'file'))).toBe(text);
  expect((await undoBatch()).leftAlone).toEqual([]);
  expect(listing(out)).toEqual([]);
});

test.for([
  ['the volume has none', list(ADMIN), 'file', { type: 'exfat' }],
  ['the server forgets it', list(ADMIN), 'file', { type: 'smbfs', attributes: true }],
  ['macOS does not know a right', list(`${ADMIN},unheard_of`), 'file', undefined],
  ['it is no list', '!#acl 1\nuser\n', 'file', undefined],
  ['the file could not be opened again', list(deny('read')), 'file', undefined],
  ['its attributes could not be read', list(deny('readextattr')), 'file', undefined],
  ['the folder could not be emptied', list(deny('delete_child')), 'file/', undefined],
] as const)('a list is only carried, with a note, when %s', async ([, text, name, volume], context) => {
  const { path, out } = mac(context, { [name]: '', '._file': header(text) }, volume);
  const messages = messagesOf(await convert(path, out, { to: 'native' }));
  expect(messages).toContainEqual(expect.stringMatching(/^Its access control list is not in force/));
  expect(listOn(join(out, 'file'))).toBe(list());
  await convert(join(out, 'file'), join(out, 'back'), { to: 'double' });
  expect(String(attributesIn(join(out, 'back/._file'))[NAME])).toBe(`${text}\0`);
});

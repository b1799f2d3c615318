// Small trees of every form of Mac file, with few names between them, so that they collide.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { platform } from '../../main/platform/current';
import { lstat, namesIn, readLink, withOpenFile } from '../../main/platform/files';
import { rangeOf, readBytes } from '../../shared/model/bytes';
import { appleDouble, appleSingle, dates, dotUnderscore, finderInfo } from './apple-bytes';

const NAMES = ['a', 'A', 'a 2', 'b.txt', 'c?', '.d', 'é'];

const entry = fc.record({
  folder: fc.constantFrom('', '', 'sub', 'sub/in?er', 'K.app'),
  name: fc.constantFrom(...NAMES),
  other: fc.constantFrom(...NAMES),
  form: fc.constantFrom(
    ...['plain', 'marked', 'pair', 'percent', 'netatalk2', 'native', 'single', 'misnamed', 'two headers'],
    ...['orphan', 'stale', 'folder', 'link', 'link with header', 'hard link', 'damaged', 'thumbnail'],
  ),
  // Around what one block of ext4 holds, and past what any attribute does.
  forkBytes: fc.constantFrom(0, 4, 4, 3990, 4030, 70_000),
});
export const randomTree = fc.array(entry, { minLength: 1, maxLength: 9 });
export type TreeSpec = typeof randomTree extends fc.Arbitrary<infer Spec> ? Spec : never;

function setAttribute(path: string, name: string, value: string | Uint8Array) {
  withOpenFile(path, (file) => platform().writeAttribute(file, name, rangeOf(Buffer.from(value))));
}

function plantEntry(folder: string, { name, other, form, forkBytes }: TreeSpec[number], tag: string) {
  const at = (relative: string) => join(folder, relative);
  const write = (relative: string, content: string | Uint8Array) => {
    fs.mkdirSync(dirname(at(relative)), { recursive: true });
    fs.writeFileSync(at(relative), content, { flag: 'wx' });
  };
  const [data, fork] = [`data ${tag}`, Buffer.alloc(forkBytes, `fork ${tag}`)];
  const header = dotUnderscore(finderInfo(), { 'com.example.tag': tag }, fork);
  const entries = { 4: `comment ${tag}`, 8: dates('1991-05-13', '1997-07-26'), 9: finderInfo(), 2: fork };
  const withData = (sidecars: Record<string, Uint8Array | string>) =>
    Object.entries({ [name]: data, ...sidecars }).forEach(([path, content]) => write(path, content));
  const forms: Record<string, () => void> = {
    plain: () => withData({}),
    marked: () => (withData({}), setAttribute(at(name), 'xdg.origin.url', 'https://example.org/')),
    pair: () => withData({ [`._${name}`]: header }),
    percent: () => withData({ [`%${name}`]: appleDouble(entries) }),
    netatalk2: () => withData({ [`.AppleDouble/${name}`]: appleDouble(entries) }),
    native: () => (withData({}), setAttribute(at(name), 'com.apple.FinderInfo', finderInfo('APPLmine'))),
    single: () => write(`${name}.as`, appleSingle({ ...entries, 3: name, 1: data })),
    misnamed: () => write(`${name}.as`, appleSingle({ ...entries, 3: other, 1: data })),
    'two headers': () =>
      withData({ [`._${name}`]: header, [`%${name}`]: appleDouble({ 9: finderInfo('PICT8BIM') }) }),
    orphan: () => write(`._${name}`, dotUnderscore(finderInfo(), {}, 'fork')),
    stale: () => write(`._${name}`, dotUnderscore(finderInfo())),
    folder: () => (
      fs.mkdirSync(at(name)),
      write(`._${name}`, dotUnderscore(finderInfo('\0(\0\x04\x01,\x01\xf4')))
    ),
    link: () => fs.symlinkSync(other, at(name)),
    'link with header': () => (fs.symlinkSync(other, at(name)), write(`._${name}`, header)),
    'hard link': () => {
      withData({ [`._${name}`]: header });
      for (const prefix of ['', '._']) fs.linkSync(at(prefix + name), at(prefix + other));
    },
    damaged: () => withData({ [`._${name}`]: header.subarray(0, 60) }),
    thumbnail: () => withData({ [`@eaDir/${name}/SYNOPHOTO_THUMB_S.jpg`]: 'thumbnail' }),
  };
  fs.mkdirSync(folder, { recursive: true });
  try {
    forms[form]!();
  } catch (error: any) {
    // An earlier entry has the name, and whatever mix is left is as good a test.
    if (error.code !== 'EEXIST') throw error;
  }
}

export function plantRandom(root: string, spec: TreeSpec, tag = ''): string {
  spec.forEach((each, index) => plantEntry(join(root, each.folder), each, `${tag}${index}`));
  return root;
}

/** Every path under a folder with all that a conversion could change of it, less the times of folders. */
export function stateOf(root: string, relative = ''): Record<string, string> {
  const state: Record<string, string> = {};
  for (const name of namesIn(join(root, relative))) {
    if (name === '.twofork-originals') continue;
    const path = join(root, relative, name);
    const stats = lstat(path);
    const attributes = () =>
      withOpenFile(path, (file) =>
        [...platform().readAttributes(file)]
          .map(([key, value]) => `${key}=${Buffer.from(readBytes(value)).toString('base64')}`)
          .sort(),
      );
    if (stats.isSymbolicLink()) state[join(relative, name)] = `-> ${readLink(path)}`;
    else if (stats.isFile())
      state[join(relative, name)] = `${stats.ino} ${stats.mtimeMs} ${stats.size} ${attributes()}`;
    else
      Object.assign(
        state,
        { [join(relative, name)]: `${attributes()}` },
        stateOf(root, join(relative, name)),
      );
  }
  return state;
}

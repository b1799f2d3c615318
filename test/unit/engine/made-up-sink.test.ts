// An archive format that only this test knows: a magic word, and then its members as JSON.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { undoBatch } from '../../../main/engine/history/history';
import { registerFormat } from '../../../main/stores/formats';
import { pairStore } from '../../../main/stores/layouts/double/store';
import type { ArchiveSink } from '../../../main/stores/sink';
import { readBytes, readHead } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { emptyMetadata } from '../../../shared/model/mac-file';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, convert, expectSameFiles, noticeCodes } from '../../support/cli';
import { listing, plant, scratch, snapshot } from '../../support/scratch';
import { HEADER } from '../../support/trees';

const MAGIC = 'BOX!';
const ROOM = 1000;
const hex = (bytes: Uint8Array = new Uint8Array()) => Buffer.from(bytes).toString('hex');
const bytesOf = (text: string) => Buffer.from(text, 'hex');
let spoils = false;

/** It holds both forks and the Finder info, under names of six characters at most. */
const sink: ArchiveSink = {
  container: { id: 'box', extension: '.box' },
  literal: true,
  keepsLinks: false,
  packsPlainFiles: true,
  names: () => ({
    ignoresCase: true,
    numberMark: '#',
    spell: (name) => name,
    excess: (name) => name.length - 6,
  }),
  store: {
    shape: () => ({}),
    lay: (file, { name }) => ({
      companions: [],
      readsBackAs: {
        ...file,
        name,
        attributes: new Map(),
        entries: new Map([...file.entries].filter(([id]) => id === 9)),
      },
    }),
  },
  loadPacker: async () => ({
    arrange(members) {
      const bytes = members.reduce((sum, each) => sum + each.dataBytes + each.resourceBytes, 0);
      if (bytes > ROOM) throw new TwoforkError('too-large', `It needs ${bytes} bytes.`);
      return {
        notices: [{ code: 'note', message: `${ROOM - bytes} bytes stay free.` }],
        start(fd) {
          const records: object[] = [];
          return {
            *write({ path, kind, modifiedMs, layout: { readsBackAs: file } }) {
              const [data, fork] = [file.dataFork, file.resourceFork].map((each) => hex(readBytes(each)));
              records.push({
                path,
                kind,
                modifiedMs,
                data,
                fork: spoils ? '' : fork,
                info: hex(file.entries.get(9)),
              });
              yield file.dataFork.length;
            },
            finish: () => void fs.writeSync(fd, MAGIC + JSON.stringify(records)),
          };
        },
      };
    },
  }),
};

function list({ content }) {
  const records = JSON.parse(Buffer.from(readBytes(content)).toString().slice(MAGIC.length));
  const members = records.map(({ path, kind, modifiedMs, data, fork, info }) => {
    const metadata = { ...emptyMetadata(), entries: new Map(info ? [[9, bytesOf(info)]] : []) };
    const forks = kind === 'file' && {
      content: [bytesOf(data)],
      mac: { ...metadata, resourceFork: [bytesOf(fork)] },
    };
    return { segments: path, kind, modifiedMs, ...forks };
  });
  return { members, literal: true };
}

afterAll(
  registerFormat({
    id: 'box',
    title: 'Box',
    family: 'wrapper',
    container: {
      id: 'box',
      opensWith: 'unpack',
      recognise: (content) =>
        Buffer.from(readHead(content, 4)).toString() === MAGIC ? { what: 'a box' } : undefined,
      load: async () => ({ list }),
    },
    target: {
      hint: 'For a test.',
      lossless: false,
      options: [],
      load: () => ({ files: pairStore, others: pairStore, archive: sink }),
    },
  }),
);

const FITS = dotUnderscore(finderInfo(), {}, 'fork');
const treeWith = (files = {}) =>
  plant(join(scratch(), 'd'), { a: 'data', '._a': FITS, 'in/b': 'b', 'in/._b': FITS, ...files });

test('replaces a folder, reads back the same, and is undone', async () => {
  const [tree, twin] = [treeWith(), treeWith()];
  const before = snapshot(join(tree, '..'));
  const { summary, named } = await convert(tree, 'replace', { to: 'box' });
  expect(listing(join(tree, '..')).filter((path) => !path.startsWith('.twofork'))).toEqual(['d.box']);
  expect(named('d').notices).toEqual([{ code: 'note', message: '987 bytes stay free.' }]);
  await expectSameFiles(twin, `${tree}.box`);
  await undoBatch(summary.batch);
  expect(snapshot(join(tree, '..'))).toEqual(before);
});

test('takes a plain file, and finds it there the second time', async () => {
  const [path, out] = [join(plant(scratch(), { plain: 'text' }), 'plain'), scratch()];
  expect((await convert(path, out, { to: 'box' })).items[0]!.outputs).toEqual([join(out, 'plain.box')]);
  expect((await convert(path, out, { to: 'box' })).items[0]!.status).toBe('unchanged');
});

test.each([true, false])('has its own names, losses and limits (dry run: %s)', async (dryRun) => {
  const tree = treeWith({ 'a long name': '1', 'A LONG time': '2', tagged: '', '._tagged': HEADER });
  const { named } = await attempt(tree, scratch(), { to: 'box' }, { dryRun });
  expect(named('a long name').notices[0]!.message).toContain('to "a lo#2"');
  expect(noticeCodes(named('a long name'))).toEqual(['renamed', 'loss']);
  expect(named('tagged').notices[0]!.message).toMatch(/com\.example\.note: Box has no place/);
  expect((await attempt(tree, 'replace', { to: 'box' }, { dryRun })).named('tagged').error?.code).toBe(
    'loss-refused',
  );
  expect(fs.existsSync(join(tree, 'tagged'))).toBe(true);

  const out = scratch();
  const full = await attempt(treeWith({ big: Buffer.alloc(ROOM) }), out, { to: 'box' }, { dryRun });
  expect([full.named('d').error?.message, listing(out)]).toEqual(['It needs 1013 bytes.', []]);
});

test('is not trusted: what it writes is read back', async () => {
  const out = scratch();
  spoils = true;
  const { named } = await attempt(treeWith(), out, { to: 'box' }).finally(() => (spoils = false));
  expect([named('a').error?.code, listing(out)]).toEqual(['verify-failed', []]);
});

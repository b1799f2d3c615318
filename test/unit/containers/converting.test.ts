// Wrappers through the engine and the command line.
import { existsSync, readFileSync, readlinkSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { appleSingleFor } from '../../../main/stores/layouts/single/encode';
import { differences } from '../../../main/stores/compare';
import { readBytes } from '../../../shared/model/bytes';
import { fileInfoOf } from '../../../shared/model/file-info';
import type { MacFile } from '../../../shared/model/mac-file';
import { joined, sampleFiles } from '../../fuzz/targets/samples';
import { attempt, convert, twofork } from '../../support/cli';
import {
  bytesOf,
  FINDER_INFO,
  forksOf,
  macFile,
  mail,
  mailPart,
  multipart,
  pythonZip,
  readMacFile as read,
  unpackIn,
  wrap,
} from '../../support/containers';
import { CORPUS, hasCorpus } from '../../support/corpus';
import { listing, plant, scratch, snapshot } from '../../support/scratch';

const single = (file: MacFile) => joined(appleSingleFor(file, { carry: true }).encoded);
const EXTENSIONS = { zip: 'zip', mime: 'eml', macbinary: 'bin', binhex: 'hqx' } as const;
const IDS = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];
/** Holds nothing that any wrapper lacks room for. */
const simple = (name = 'Read Me') => macFile({ name, entries: { 9: Buffer.from(FINDER_INFO).fill(0, 10) } });
const visible = (root: string) => listing(root).filter((path) => !path.includes('.twofork-'));

describe.each(['zip', 'mime'] as const)('through %s', (to) => {
  test('a folder comes back with every entry, attribute, link and empty folder', async () => {
    const files = sampleFiles();
    const root = plant(scratch(), {
      ...Object.fromEntries(files.map((file, index) => [`Folder/${index}.as`, single(file)])),
      'Folder/empty/': '',
      'Folder/plain.txt': 'plain',
    });
    symlinkSync('plain.txt', join(root, 'Folder/link'));
    await convert(join(root, 'Folder'), join(root, 'wrapped'), { to });
    const wrapped = join(root, 'wrapped', to === 'zip' ? 'Folder.zip' : 'Folder');
    const { items } = await convert(wrapped, join(root, 'back'), { to: 'single', unpack: true });
    for (const file of files) {
      const [output] = items.find(({ name }) => name === file.name)!.outputs;
      expect(differences(file, await read(output!), { times: true })).toEqual([]);
    }
    expect(readlinkSync(join(root, 'back/Folder/link'))).toBe('plain.txt');
    expect(listing(join(root, 'back/Folder'))).toEqual(expect.arrayContaining(['empty', 'plain.txt']));
  });
});

describe.each(IDS)('%s', (to) => {
  const wrappedName = `Read Me.${EXTENSIONS[to]}`;

  test('is written in place, read in place, and undone exactly', () => {
    const root = plant(scratch(), { 'Read Me.as': single(simple()) });
    const before = snapshot(root);
    expect(twofork(['convert', join(root, 'Read Me.as'), '--to', to, '--replace'])).toMatchObject({
      status: 0,
    });
    expect(visible(root)).toEqual([wrappedName]);
    expect(twofork(['convert', join(root, wrappedName), '--to', 'double', '--replace'])).toMatchObject({
      status: 0,
    });
    expect(visible(root)).toEqual(['._Read Me', 'Read Me']);
    expect([twofork(['undo']).status, twofork(['undo']).status]).toEqual([0, 0]);
    expect(snapshot(root)).toEqual(before);
  });

  test('a second run adds nothing, and a folder opens it only when asked to', async () => {
    const root = plant(scratch(), { 'Read Me.as': single(simple()) });
    for (let run = 0; run < 2; run++) await convert(join(root, 'Read Me.as'), join(root, 'wrapped'), { to });
    await convert(join(root, 'wrapped'), join(root, 'closed'), { to: 'double' });
    await convert(join(root, 'wrapped'), join(root, 'opened'), { to: 'double', unpack: true });
    expect(listing(join(root, 'closed/wrapped'))).toEqual([wrappedName]);
    expect(listing(join(root, 'opened/wrapped'))).toEqual(['._Read Me', 'Read Me']);
    expect(differences(simple(), await read(join(root, 'opened/wrapped/Read Me')), { times: true })).toEqual(
      [],
    );
  });

  test('one that is cut short fails, can be salvaged, and is never replaced', async () => {
    const data = Array.from({ length: 3000 }, (_, index) => index).join();
    const root = plant(scratch(), { 'Read Me.as': single(macFile({ data })) });
    await convert(join(root, 'Read Me.as'), root, { to });
    const path = join(root, wrappedName);
    writeFileSync(path, readFileSync(path).subarray(0, 4000));

    const { items } = await attempt(path, join(root, 'out'), { to: 'double' });
    expect(items.map(({ error }) => error)).toMatchObject([
      { code: 'damaged', message: expect.stringContaining('cut short') },
    ]);
    expect(existsSync(join(root, 'out/Read Me'))).toBe(false);

    await attempt(path, join(root, 'out'), { to: 'double', salvage: true });
    const saved = readFileSync(join(root, 'out/Read Me'), 'latin1');
    expect([saved.length > 1000, data.startsWith(saved)]).toEqual([true, true]);
    await attempt(path, 'replace', { to: 'double', salvage: true });
    expect(statSync(path).size).toBe(4000);
  });
});

describe.each(['macbinary', 'binhex'] as const)('losses in %s', (to) => {
  test('are listed in the plan, and need consent in place', () => {
    const root = plant(scratch(), {
      'a.as': single({ ...simple(), attributes: new Map([['tag', bytesOf('red')]]) }),
    });
    const run = (...flags: string[]) =>
      twofork(['convert', join(root, 'a.as'), '--to', to, '--json', ...flags]);
    const losses = run('--dry-run').items[0]!.notices.filter(({ code }) => code === 'loss');
    expect(losses.map(({ message }) => message)).toEqual([expect.stringContaining('the attribute tag')]);
    expect(run('--replace')).toMatchObject({ status: 1, items: [{ error: { code: 'loss-refused' } }] });
    expect(visible(root)).toEqual(['a.as']);
    expect(run('--replace', '--allow-loss').status).toBe(0);
    expect(visible(root)).toEqual([`Read Me.${EXTENSIONS[to]}`]);
  });

  test('do not include a name that is only spelled in Mac OS Roman', async () => {
    const root = plant(scratch(), { 'a.as': single(simple('Café')) });
    const { items } = await convert(join(root, 'a.as'), 'replace', { to });
    expect(items[0]!.notices.filter(({ code }) => code === 'loss')).toEqual([]);
  });
});

describe('a wrapper stays in place only when it has text beside its BinHex', () => {
  const inMail = (text: string) =>
    mail(multipart('mixed', 'b', [`Content-Type: application/mac-binhex40\r\n\r\n${text}`]));
  const alone = (text: string) => text;

  test.each([
    ['nothing between two files', alone, (one, two) => `${one}\n${two}\x1a`, false],
    ['text between two files', alone, (one, two) => `${one}The serial number is 1234:\n${two}`, true],
    ['text under the banner', alone, (one) => one.replace('\n', '\nThe serial number is 1234.\n'), true],
    ['a signature that ends in a colon', alone, (one) => `${one}The serial number is in:\n`, true],
    ['nothing else in a mail part', inMail, alone, false],
    ['text in a mail part', inMail, (one) => `The serial number is 1234.\n${one}`, true],
  ])('%s', async (_, wrapper, compose, stays) => {
    const [one, two] = await Promise.all(['one', 'two'].map((name) => wrap('binhex', simple(name))));
    const root = plant(scratch(), { 'posting.txt': wrapper(compose(String(one), String(two))) });
    await attempt(join(root, 'posting.txt'), 'replace', { to: 'single' });
    expect(visible(root).map((path) => basename(path))).toContain('one.as');
    expect(existsSync(join(root, 'posting.txt'))).toBe(stays);
  });
});

describe('names from a wrapper stay inside the destination', () => {
  async function expectContained(
    make: (root: string) => Promise<[name: string, bytes: Uint8Array]>,
    count: number,
  ) {
    const root = plant(scratch(), { 'outside/': '', 'a/b/': '' });
    const [name, bytes] = await make(root);
    writeFileSync(join(root, name), bytes);
    await convert(join(root, name), join(root, 'a/b/out'), { to: 'double' });
    const found = Object.entries(snapshot(root));
    expect(
      found
        .map(([path]) => path)
        .filter((path) => !path.startsWith('a/b/out'))
        .sort(),
    ).toEqual(['a', 'a/b', name, 'outside'].sort());
    const contents = found
      .filter(([, { sha1 }]) => sha1)
      .map(([path]) => readFileSync(join(root, path), 'latin1'));
    expect(contents.filter((content) => content === 'payload')).toHaveLength(count);
  }

  test('zip, with a link planted where a folder would be', () =>
    expectContained(async (root) => {
      const script = `link = ZipInfo('link'); link.create_system = 3; link.external_attr = 0o120777 << 16
z.writestr(link, '${root}/outside')
for name in ['../up', '../../../up', '${root}/outside/absolute', 'link/through', '..', 'twice', 'twice', 'twice/inner']:
  z.writestr(name, 'payload')`;
      return ['hostile.zip', pythonZip(script)];
    }, 8));

  test('mail', () =>
    expectContained(async (root) => {
      const parts = ['../up', '..', `${root}/outside/absolute`].map((name) =>
        mailPart(`Content-Type: image/png; name="${name}"`, 'payload'),
      );
      const inner = mailPart(
        'Content-Type: application/applefile',
        single(macFile({ name: '../../x', data: 'payload' })),
      );
      return ['hostile.eml', mail(multipart('mixed', 'b', [...parts, inner]))];
    }, 4));

  test.each(['macbinary', 'binhex'] as const)('%s', (id) =>
    expectContained(async () => {
      const files = await Promise.all(
        ['../../up', '..', '.', '/'].map((name) => wrap(id, macFile({ name, data: 'payload' }))),
      );
      return ['hostile', Buffer.concat(files)];
    }, 4),
  );
});

describe.skipIf(!hasCorpus)('real files', () => {
  const corpusFile = (path: string) => read(join(CORPUS, 'files', path));
  const codes = (file: MacFile) => bytesOf(file.entries.get(9)!).toString('latin1', 0, 8);

  test.each([
    ['stuffit45_dlx', 'AS'],
    ['stuffit651_dlx', 'as'],
    ['stuffit7_dlx', 'as'],
  ])('the archive from %s is the same as AppleSingle, MacBinary and BinHex', async (maker, extension) => {
    const [single, macBinary, binHex] = await Promise.all(
      [extension, 'bin', 'hqx'].map(async (ending) => {
        const file = await corpusFile(`stuffit/build/testfile.${maker}.mac9.sit.${ending}`);
        const [data, fork] = forksOf(file);
        return { name: file.name, codes: codes(file), data, fork };
      }),
    );
    expect(single!.data!.length).toBeGreaterThan(2000);
    expect(macBinary).toEqual(single);
    // StuffIt 4.5 left the resource fork out of its BinHex; unar finds none there either.
    expect(binHex).toEqual(maker === 'stuffit45_dlx' ? { ...single, fork: '' } : single);
  });

  test.each([
    'stuffit/build/testfile.stuffit45_dlx.mac9.sit.hqx',
    'stuffit/build/testfile.stuffit651_dlx.mac9.sit.hqx',
    'stuffit/build/testfile.stuffit7_dlx.mac9.sit.hqx',
    'diskdoubler/build/sources.ddpro411.dd3.dd.hqx',
  ])('the padding that ends %s is not taken for other text', async (path) => {
    const members = await unpackIn(scratch(), 'binhex', readFileSync(join(CORPUS, 'files', path)));
    expect(members).toMatchObject([{ amidText: false, damage: [] }]);
  });

  test('MacBinary I, II and III of one file agree', async () => {
    const files = await Promise.all(
      ['Text File I.Bin', 'Text File II.bin', 'Text File.bin'].map((name) =>
        corpusFile(`macbinary-rs/${name}`),
      ),
    );
    for (const file of files) {
      expect([file.name, codes(file), file.resourceFork.length]).toEqual(['Text File', 'TEXTR*ch', 1454]);
      expect(readBytes(file.dataFork)).toEqual(readBytes(files[0]!.dataFork));
    }
    expect(fileInfoOf(await corpusFile('macbinary-rs/Date Test.bin')).dates).toEqual({
      created: 1679824852000,
      modified: 1679824852000,
    });
  });

  test("Finder's archive gives the file that its extracted halves do", async () => {
    const zipped = await corpusFile('libarchive/test_read_format_zip_mac_metadata.zip');
    expect(zipped.attributes.size).toBeGreaterThan(0);
    expect(differences(zipped, await corpusFile('libarchive/zip-mac-metadata/file3'))).toEqual([]);
    expect(zipped.modifiedMs).toBe(0x50949716 * 1000);
  });
});

// StuffIt, StuffIt X, Compact Pro and DiskDoubler, through the real unar.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { run } from '../../main/stores/containers/unar/run';
import { fileInfoOf } from '../../shared/model/file-info';
import { type Archived, ARCHIVED_INFO, compactPro, CREATED, diskDoubler, stuffIt } from '../support/archives';
import { attempt, convert, noticeCodes } from '../support/cli';
import { bytesOf, FINDER_INFO, forksOf, macFile, MODIFIED, readMacFile, wrap } from '../support/containers';
import { mfsDisk } from '../support/disk-bytes';
import { listing, plant, scratch } from '../support/scratch';
import { stuffItX } from './stuffit-x-bytes';

const OPEN = { to: 'double', open: true };
const FILES: Archived[] = [
  { name: 'Caf\x8e 1/2', data: 'DATA 1', fork: 'FORK 1' },
  {
    name: 'Folder',
    children: [{ name: '..', data: 'DATA 2' }, { name: 'empty' }, { name: '._x', fork: 'FORK 3' }],
  },
];

function archiveAt(bytes: Uint8Array, name = 'Old') {
  const root = plant(scratch(), { [name]: bytes });
  return { path: join(root, name), out: join(root, 'out'), root };
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe.each([
  ['stuffit', stuffIt],
  ['compactpro', compactPro],
] as const)('%s', (id, make) => {
  test('every fork, type, date and name comes out, as lsar lists them', async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const { path, out } = archiveAt(make(...FILES));
    const { items, named } = await convert(path, out, OPEN);
    const listed = JSON.parse(execFileSync('lsar', ['-j', path], { encoding: 'utf8' })).lsarContents;
    const sizes = items.flatMap(({ dataBytes, resourceBytes }) => [dataBytes, resourceBytes]);
    expect(sizes.filter(Boolean)).toEqual(listed.map(({ XADFileSize }) => XADFileSize).filter(Boolean));
    expect(named('empty')).toMatchObject({
      from: id,
      fileType: 'TEXT',
      creator: 'ttxt',
      status: 'converted',
    });

    const files = await Promise.all(
      ['Café 1/2', '..', '._x'].map((name) => readMacFile(named(name).outputs[0]!)),
    );
    expect(files.map(forksOf)).toEqual([
      ['DATA 1', 'FORK 1'],
      ['DATA 2', ''],
      ['', 'FORK 3'],
    ]);
    const { entries } = files[0]!;
    expect(
      [entries.get(3), entries.get(9)!.subarray(0, 10)].map((bytes) => bytesOf(bytes!).toString('latin1')),
    ).toEqual(['Caf\x8e 1/2', ARCHIVED_INFO]);
    expect(fileInfoOf(files[0]!).dates).toEqual({ created: CREATED, modified: MODIFIED });
    expect(listing(out).filter((each) => !/^Old(\/|$)/.test(each))).toEqual([]);
  });

  test('a member that fails its checksum, or needs a password, fails alone', async () => {
    const bytes = make(...FILES, { name: 'secret', data: 'x'.repeat(32), encrypted: true });
    const { path, out } = archiveAt(bytes.fill('X', bytes.indexOf('FORK 1'), bytes.indexOf('FORK 1') + 1));
    const { items } = await attempt(path, out, OPEN);
    expect(
      Object.fromEntries(items.filter(({ error }) => error).map(({ name, error }) => [name, error!.message])),
    ).toEqual({
      'Café 1/2': expect.stringContaining('checksum'),
      secret: expect.stringContaining('password'),
    });
  });
});

test.each([
  ['StuffIt', stuffIt],
  ['StuffIt X', stuffItX],
  ['Compact Pro', compactPro],
])('%s keeps names that end beyond ASCII, and folders with a slash in theirs', async (_, make) => {
  // In Mac OS Roman the apostrophe and its letter are also UTF-8, which only StuffIt X is late enough for.
  const french = make === stuffItX ? 'l\xe2\x80\x99\xc3\xa9tat' : 'l\xd5\x8etat';
  const files = ['Caf\x8e', '\xaa', french].map((name) => ({ name, data: 'x' }));
  const inner = { name: 'On/Off', children: [{ name: 'I/O', data: 'x' }] };
  const { path, out } = archiveAt(make({ name: 'Fonts/DAs \xc4', children: [...files, inner] }));
  await convert(path, out, OPEN);
  expect(listing(out).filter((name) => !name.includes('._'))).toEqual(
    ['', '/Café', '/On:Off', '/On:Off/I:O', '/l’état', '/™'].map((name) => `Fonts:DAs ƒ${name}`),
  );
});

describe('StuffIt X', () => {
  test('both forks, all Finder info, dates and names come out of an archive that lsar cannot list', async () => {
    const finderInfo = FINDER_INFO.toString('latin1');
    const { path, out } = archiveAt(stuffItX({ ...FILES[0]!, finderInfo }, FILES[1]!));
    expect(spawnSync('lsar', [path], { encoding: 'utf8' }).stdout).toContain('parsing failed');
    const { named } = await convert(path, out, OPEN);
    const files = await Promise.all(
      ['Café 1/2', '..', 'empty', '._x'].map((name) => readMacFile(named(name).outputs[0]!)),
    );
    expect(files.map(forksOf)).toEqual([
      ['DATA 1', 'FORK 1'],
      ['DATA 2', ''],
      ['', ''],
      ['', 'FORK 3'],
    ]);
    expect(bytesOf(files[0]!.entries.get(9)!)).toEqual(FINDER_INFO);
    expect(fileInfoOf(files[0]!).dates).toEqual({ created: CREATED, modified: MODIFIED });
    expect(named('empty')).toMatchObject({
      from: 'stuffitx',
      outputs: expect.arrayContaining([join(out, 'Old/Folder/empty')]),
    });
  });

  test("a stream's wrong checksum fails every file in the stream, and salvage saves them", async () => {
    const bytes = stuffItX(...FILES);
    bytes.write('X', bytes.indexOf('DATA 1'));
    const { path, out } = archiveAt(bytes);
    const { items } = await attempt(path, out, OPEN);
    expect(items.flatMap(({ name, error }) => (error ? [[name, error.message]] : [])).sort()).toEqual([
      ['..', expect.stringContaining('checksum')],
      ['Café 1/2', expect.stringContaining('checksum')],
    ]);
    const { named } = await convert(path, out, { ...OPEN, salvage: true });
    expect(forksOf(await readMacFile(named('Café 1/2').outputs[0]!))).toEqual(['XATA 1', 'FORK 1']);
  });

  test('cut short before its resource forks, no file that had one passes for whole', async () => {
    const bytes = stuffItX(...FILES);
    const { path, out } = archiveAt(bytes.subarray(0, bytes.indexOf('FORK 1')));
    const { named } = await attempt(path, out, OPEN);
    expect(['Café 1/2', '..', '(rest of the archive)'].map((name) => named(name).error?.message)).toEqual([
      expect.stringContaining('forks is missing'),
      undefined,
      expect.stringContaining('cut short'),
    ]);
  });

  test.skipIf(process.platform === 'win32')('a link is a link, unless it leads outside', async () => {
    const link = (name: string, data: string) => ({ name, data, finderInfo: 'slnkrhap' });
    const { path, out } = archiveAt(stuffItX(link('in', 'a'), link('out', '../a'), { name: 'a', data: 'x' }));
    const { named } = await attempt(path, out, OPEN);
    expect(fs.readlinkSync(join(out, 'Old/in'))).toBe('a');
    expect(named('out').error?.message).toContain('outside');
  });

  test('a fork of a third kind is named as unread', async () => {
    const { path, out } = archiveAt(stuffItX({ name: 'a', data: 'x', preview: 'small' }));
    const { named } = await convert(path, out, OPEN);
    expect(named('a').notices).toEqual([{ code: 'unread', message: expect.stringContaining('1 fork') }]);
  });

  test('a file in a compression that unar lacks fails alone, and is not called damaged', async () => {
    const { path, out } = archiveAt(
      stuffItX({ name: 'photo', data: 'x', method: 7 }, { name: 'b', fork: 'y' }),
    );
    const { items, named } = await attempt(path, out, OPEN);
    expect([named('photo').error?.code, named('b').status]).toEqual(['unsupported', 'converted']);
    expect(items.flatMap(noticeCodes)).toEqual(['unread']);
  });

  test.each([
    ['password', stuffItX({ name: 'a', data: 'x', encrypted: true })],
    ['does not read the form', stuffItX({ name: 'a', data: 'x' }).fill('?', 7, 8)],
    ['finds no files', stuffItX()],
  ])('one that unar cannot open is named, as unread: %s', async (cause, bytes) => {
    const { path, out } = archiveAt(bytes);
    expect((await attempt(path, out, OPEN)).items).toMatchObject([
      {
        status: 'failed',
        error: { message: expect.stringContaining(cause), advice: expect.stringContaining('Expander') },
        notices: [{ code: 'unread', message: expect.stringContaining('StuffIt X') }],
      },
    ]);
  });
});

test('of an archive that is cut short, the rest is named as missing', async () => {
  const bytes = stuffIt(...FILES);
  const { path, out } = archiveAt(bytes.subarray(0, bytes.indexOf('DATA 2') + 2));
  const { named } = await attempt(path, out, OPEN);
  expect(['Café 1/2', '..', '(rest of the archive)'].map((name) => named(name).error?.code)).toEqual([
    undefined,
    'damaged',
    'damaged',
  ]);
});

test('DiskDoubler in StuffIt in BinHex opens all the way, and the wrapper stays', async () => {
  const data = stuffIt({ name: 'Letter.dd', data: diskDoubler({ data: 'Dear', fork: 'styles' }) });
  const { path, root } = archiveAt(await wrap('binhex', macFile({ name: 'a.sit', data })), 'a.sit.hqx');
  const { items } = await convert(path, 'replace', { ...OPEN, allowLoss: true });
  expect(forksOf(await readMacFile(join(root, 'Letter')))).toEqual(['Dear', 'styles']);
  expect(items[0]!.notices.map(({ message }) => message)).toEqual([
    expect.stringContaining('no checksum'),
    expect.stringContaining('"a.sit" has a resource fork'),
  ]);
  expect(fs.existsSync(path)).toBe(true);
});

test('without unar, it says how to get it', async () => {
  const { path, out, root } = archiveAt(stuffIt(...FILES));
  vi.stubEnv('PATH', root);
  const [item] = (await attempt(path, out, OPEN)).items;
  expect([item!.error, noticeCodes(item!)]).toMatchObject([
    { message: expect.stringContaining('unar'), advice: expect.stringMatching(/install|PATH/i) },
    ['unread'],
  ]);
});

test('an inner archive that cannot be opened fails, and comes out closed', async () => {
  const data = stuffIt(...FILES);
  const { path, out, root } = archiveAt(await wrap('macbinary', macFile({ name: 'a.sit', data })));
  vi.stubEnv('PATH', root);
  const { named } = await attempt(path, out, OPEN);
  expect([noticeCodes(named('a.sit')), named('(rest of the archive)').error?.message]).toEqual([
    ['unread'],
    expect.stringContaining('unar'),
  ]);
  expect(fs.readFileSync(join(out, 'a.sit'))).toEqual(data);
});

test('an inner archive of which a member needs a password comes out closed too', async () => {
  const data = stuffIt(
    { name: 'open', data: 'x' },
    { name: 'secret', data: 'x'.repeat(32), encrypted: true },
  );
  const { path, out } = archiveAt(mfsDisk([{ name: 'a.sit', data }]));
  const { named } = await attempt(path, out, OPEN);
  expect([named('open').status, named('secret').status]).toEqual(['converted', 'failed']);
  expect(fs.readFileSync(join(out, 'Floppy/a.sit'))).toEqual(data);
  expect(forksOf(await readMacFile(named('a.sit').source))).toEqual([data.toString('latin1'), '']);
});

test.skipIf(process.platform === 'win32')('a member on which both programs crash fails alone', async () => {
  const { path, out, root } = archiveAt(stuffIt(...['a', 'b', 'c'].map((name) => ({ name, data: name }))));
  const crashesOnSecond = `#!/bin/sh\ncase "$* " in *" 1 "*) exit 139;; esac\nPATH='${process.env.PATH}' exec "\${0##*/}" "$@"\n`;
  for (const name of ['lsar', 'unar']) fs.writeFileSync(join(root, name), crashesOnSecond, { mode: 0o755 });
  vi.stubEnv('PATH', root);
  const { named } = await attempt(path, out, OPEN);
  expect(['a', 'b', 'c'].map((name) => named(name).error?.message)).toEqual([
    undefined,
    expect.stringContaining('could not be expanded by unar'),
    undefined,
  ]);
});

describe.skipIf(process.platform === 'win32')('a run that does not end is stopped', () => {
  function runStandIn(script: string) {
    const folder = plant(scratch(), { unar: `#!/bin/sh\nexec ${script}\n` });
    fs.chmodSync(join(folder, 'unar'), 0o755);
    vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
    return run('unar', [], { folder, workBytes: 1e6, maxOutput: 1000, onOutput() {}, checkpoint() {} });
  }

  test('by its output', () => expect(runStandIn('yes')).rejects.toThrow('gave more than'));

  test('by the clock', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const running = runStandIn('sleep 100');
    vi.advanceTimersByTime(33_000);
    await expect(running).rejects.toThrow('took more than 32 seconds');
  });
});

describe('the programs as they are on other systems', () => {
  /** `$real` runs the program itself. */
  function standIn(root: string, scripts: Record<string, string>) {
    for (const name of ['unar', 'lsar']) {
      const script = `#!/bin/sh\nPATH='${process.env.PATH}'\nreal=${name}\n${scripts[name] ?? '$real "$@"'}\n`;
      fs.writeFileSync(join(root, name), script, { mode: 0o755 });
    }
    vi.stubEnv('PATH', root);
  }

  async function through(scripts: Record<string, string>, file: Archived = FILES[0]!) {
    const { path, out, root } = archiveAt(stuffIt(file));
    standIn(root, scripts);
    const [item] = (await convert(path, out, OPEN)).items;
    return { file: await readMacFile(item!.outputs[0]!), notices: item!.notices };
  }

  test('unar.exe writes its pipe in text mode', async () => {
    const [data, fork] = ['\n'.repeat(200_000) + '\r\n\r', '\nfork\r\r\n'];
    const { file } = await through(
      { unar: `$real "$@" | perl -pe 's/\\n/\\r\\n/'` },
      { name: 'a', data, fork },
    );
    expect(forksOf(file)).toEqual([data, fork]);
  });

  test.each([
    ['lsar takes its zone from the system', 'GNUSTEP_TZ=Asia/Tokyo TZ=Asia/Tokyo $real "$@"'],
    ['a Mac has a 12-hour clock', `$real "$@" | sed -E 's/ 0([0-9]:[0-9:]+) / \\1 AM /'`],
  ])('%s', async (_, lsar) => {
    const { file } = await through({ lsar });
    expect(fileInfoOf(file).dates).toMatchObject({ created: CREATED, modified: MODIFIED });
  });

  test('a date in an unknown form is a listed loss', async () => {
    const { notices } = await through({ lsar: `$real "$@" | sed 's/1991-02-03/3 Feb 1991/'` });
    expect(notices).toContainEqual({ code: 'loss', message: expect.stringContaining('3 Feb 1991') });
  });

  test('without unar, a closed archive’s advice starts with installing it', async () => {
    const { path, out, root } = archiveAt(stuffIt(...FILES));
    vi.stubEnv('PATH', root);
    expect((await convert(path, out, { to: 'double' })).items[0]!.notices).toEqual([
      { code: 'unread', message: expect.stringMatching(/not installed.*Then add --open/) },
    ]);
  });
});

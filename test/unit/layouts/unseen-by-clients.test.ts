import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { appleDouble, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, convert, expectSameFiles, noticeCodes, twofork } from '../../support/cli';
import { netatalkMetadata } from '../../support/netatalk-bytes';
import { attributesOf, plant, scratch, setAttribute, snapshot } from '../../support/scratch';

const host = vi.hoisted(() => ({ isSynology: false }));
vi.mock('../../../main/platform/files', async (original) => {
  const files = await original<any>();
  const standIn = (path) => (host.isSynology && path === '/proc/sys/kernel/syno_hw_version' ? '/' : path);
  return { ...files, statIfReachable: (path) => files.statIfReachable(standIn(path)) };
});

const onLinux = describe.runIf(process.platform === 'linux');
const share = (files) => plant(join(scratch(), 'share'), files);
const pair = (attributes, fork) => ({ a: 'data', '._a': dotUnderscore(finderInfo(), attributes, fork) });
const TOO_BIG = Buffer.alloc(70_000, 'x');

onLinux("what a server's clients will not see", () => {
  test.for([
    [
      'a fork that is too big for a stream',
      pair({}, TOO_BIG),
      { to: 'samba', fruit: { resource: 'stream' } },
    ],
    ['a fork that only Solaris would serve', pair({}, 'fork'), { to: 'samba', fruit: { resource: 'xattr' } }],
    ['an attribute that is too big', pair({ notes: TOO_BIG }, 'fork'), { to: 'netatalk' }],
  ] as const)('%s is counted, and is a loss in place', async ([, files, options]) => {
    const source = share({ ...files, fine: 'data', '._fine': dotUnderscore(finderInfo()) });
    const out = scratch();
    for (const dryRun of [true, false, false])
      expect((await convert(source, out, options, { dryRun })).summary.unseen).toBe(1);

    const a = join(source, 'a');
    const before = snapshot(source);
    for (const dryRun of [true, false]) {
      const { named, summary } = await attempt(a, 'replace', options, { dryRun });
      expect([named('a').error?.code, summary.unseen]).toEqual(['loss-refused', undefined]);
      expect(noticeCodes(named('a'))).toContain('loss');
    }
    expect(snapshot(source)).toEqual(before);
    expect((await convert(source, 'replace', { ...options, allowLoss: true })).summary.unseen).toBe(1);
    await expectSameFiles(source, join(out, 'share'));
  });

  test('the terminal and the JSON give the count', () => {
    const command = ['convert', share(pair({}, TOO_BIG)), '--to', 'samba', '--fruit', 'resource=stream'];
    expect(twofork(command).stdout.trim().split('\n').at(-1)).toMatch(/clients will not see .* of 1 item/);
    expect(twofork([...command, '--json']).summary.unseen).toBe(1);
  });

  test('a mark that nobody would miss is no loss', async () => {
    const source = share(pair({ 'com.apple.macl': TOO_BIG }, 'fork'));
    const { named, summary } = await convert(source, 'replace', { to: 'samba' });
    expect([noticeCodes(named('a')), summary.unseen]).toEqual([['fallback'], undefined]);
  });
});

onLinux("a Synology's share", () => {
  const FILES = {
    'deep/doc': 'data',
    'deep/@eaDir/doc@SynoResource': appleDouble({ 9: finderInfo(), 2: 'fork' }),
  };

  test('keeps its form on the Synology itself', async () => {
    host.isSynology = true;
    onTestFinished(() => void (host.isSynology = false));
    const source = share(FILES);
    const before = snapshot(source);
    expect((await attempt(source, 'replace', { to: 'samba' })).named('doc').error?.code).toBe('loss-refused');
    expect(snapshot(source)).toEqual(before);
    expect((await convert(source, scratch(), { to: 'samba' })).summary.unseen).toBe(1);
  });

  test('gets a warning on any other host, in place and as a destination', async () => {
    for (const [source, where] of [
      [share(FILES), 'replace'],
      [share(pair({}, 'fork')), join(share(FILES), 'deep/new')],
    ]) {
      const { items } = await convert(source, where, { to: 'samba' });
      expect(items.flatMap(({ notices }) => notices)).toMatchObject([
        { message: expect.stringContaining('If a Synology still serves it') },
      ]);
    }
  });
});

onLinux('a Netatalk share with ea = samba', () => {
  const TAGS = 'com.apple.metadata:_kMDItemUserTags';
  // What Python's plistlib writes for ["Red\n6"].
  const PLIST = Buffer.from(
    '62706c6973743030a101555265640a36080a0000000000000101000000000000000200000000000000000000000000000010',
    'hex',
  );
  const withZero = (value) => Buffer.concat([Buffer.from(value), Buffer.of(0)]);

  function served(attributes) {
    const source = share({ a: 'data' });
    const all = { ...attributes, 'org.netatalk.Metadata': netatalkMetadata({ 9: finderInfo() }) };
    for (const [name, value] of Object.entries(all)) setAttribute(join(source, 'a'), name, value as Buffer);
    return source;
  }

  test.for([
    [TAGS, PLIST],
    ['com.apple.quarantine', Buffer.from('0081;5f000000;Safari;')],
    ['com.apple.lastuseddate#PS', Buffer.alloc(16)],
  ] as const)('%s shows the added byte, which every attribute loses until an undo', async ([name, value]) => {
    const source = served({ [name]: withZero(value), other: 'value\0', 'xdg.comment': 'mark\0' });
    const before = snapshot(source);
    const { summary } = await convert(source, 'replace', { to: 'native' });
    const found = attributesOf(join(source, 'a'));
    expect([found[name], `${found.other}`, `${found['xdg.comment']}`]).toEqual([value, 'value', 'mark\0']);
    expect(twofork(['undo', summary.batch!]).status).toBe(0);
    expect(snapshot(source)).toEqual(before);
  });

  test('a zero that is part of a value stays', async () => {
    const source = served({ [TAGS]: PLIST, other: 'value\0' });
    await convert(source, 'replace', { to: 'native' });
    expect(`${attributesOf(join(source, 'a')).other}`).toBe('value\0');
  });

  test('a value that only looks extended goes through Netatalk whole', async () => {
    const [source, out] = [share(pair({ [TAGS]: withZero(PLIST), other: 'value\0' }, 'fork')), scratch()];
    await convert(source, out, { to: 'netatalk' });
    await expectSameFiles(source, join(out, 'share'));
  });
});

import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { appleSingle, parse, u32 } from '../../support/apple-bytes';
import { attempt, CLI, convert, expectSameFiles, interposed, noticeCodes, twofork } from '../../support/cli';
import { mount, mountImage } from '../../support/mounts';
import { attributesOf, listing, plant, scratch, snapshot } from '../../support/scratch';
import { BIG_FORK, HEADER, mixedTree, single } from '../../support/trees';

const statuses = (items: { name: string; status: string; error?: { code: string }; kind: string }[]) =>
  Object.fromEntries(
    items
      .filter(({ kind }) => kind !== 'folder')
      .map(({ name, status, error }) => [name, error?.code ?? status]),
  );

describe('one item fails alone, and its source is untouched', () => {
  it.for(['out', 'replace'])('on a full disk (%s)', async (mode, context) => {
    const volume = mount(context, '-t', 'tmpfs', '-o', 'size=1m', 'tmpfs');
    const tree = plant(mode === 'out' ? scratch() : volume, {
      'a.as': single('a'),
      'b.as': single('b', 'x'.repeat(mode === 'out' ? 2e6 : 6e5)),
      'c.as': single('c'),
    });
    const before = snapshot(tree)['b.as'];
    const { items } = await attempt(tree, mode === 'out' ? volume : mode, { to: 'double' }, { mirror: true });
    expect(statuses(items)).toEqual({ a: 'converted', b: 'disk-full', c: 'converted' });
    expect(snapshot(tree)['b.as']).toEqual(before);
    expect(listing(volume).filter((name) => !/^(\.twofork-originals|b\.as)/.test(name))).toEqual([
      '._a',
      '._c',
      'a',
      'c',
    ]);
  });

  it('on a read-only disk', async (context) => {
    const volume = mount(context, '-t', 'tmpfs', 'tmpfs');
    plant(volume, { 'd/a.as': single('a') });
    execFileSync('mount', ['-o', 'remount,ro', volume]);
    expect(statuses((await attempt(volume, 'replace', {})).items)).toEqual({ a: 'read-only' });
    expect(
      statuses((await attempt(plant(scratch(), { 'd/b.as': single('b') }), join(volume, 'new'), {})).items),
    ).toEqual({ b: 'read-only' });
  });

  it('on a disk without attributes, unless a sidecar is allowed', async (context) => {
    const volume = mount(context, '-t', 'ramfs', 'ramfs');
    const tree = plant(scratch(), { 'a.as': single('a'), plain: 'x' });
    const refused = await attempt(tree, volume, { to: 'native', ifTooBig: 'fail' }, { mirror: true });
    expect(statuses(refused.items)).toEqual({ a: 'no-room-for-attributes', plain: 'copied' });
    expect(noticeCodes((await convert(tree, volume, { to: 'native' }, { mirror: true })).named('a'))).toEqual(
      ['fallback'],
    );
    expect(statuses((await convert(tree, volume, { to: 'native' }, { mirror: true })).items).a).toBe(
      'unchanged',
    );
    expect(listing(volume)).toEqual(['._a', 'a', 'plain']);
  });

  it.skipIf(process.getuid?.() !== 0)('without permission', () => {
    const root = scratch();
    // The checkout may lie where another user cannot go.
    const checkout = join(dirname(CLI), '../..');
    for (const part of ['dist/main', ...['koffi', '@koromix'].map((name) => `node_modules/${name}`)]) {
      cpSync(join(checkout, part), join(root, part), { recursive: true });
    }
    const tree = plant(join(root, 'tree'), {
      'ok.as': single('ok'),
      'secret.as': single('secret'),
      half: '',
      '._half': HEADER,
      'closed/x.as': single('x'),
      'fixed/y.as': single('y'),
      locked: 'x',
      '._locked': HEADER,
      'theirs.as': single('theirs'),
    });
    execFileSync('chown', ['-R', '65534:65534', root]);
    for (const [name, mode] of Object.entries({
      'secret.as': 0,
      '._half': 0,
      closed: 0,
      fixed: 0o555,
      locked: 0o444,
    }))
      chmodSync(join(tree, name), mode);
    // Anyone but its owner may read it, so an output with its mode is closed to the user who makes it.
    execFileSync('chown', ['77:77', join(tree, 'theirs.as')]);
    chmodSync(join(tree, 'theirs.as'), 0o044);
    const before = snapshot(tree);
    const run = (...args: string[]) =>
      execFileSync(
        'sh',
        ['-c', '"$@"; true', 'sh', process.execPath, join(root, 'dist/main/cli.cjs'), ...args],
        { uid: 65534, gid: 65534, encoding: 'utf8', env: { TWOFORK_HOME: join(root, 'home') } },
      );

    expect(run('convert', join(tree, 'theirs.as'), '--to', 'double', '--replace', '--json')).toContain(
      'no-permission',
    );
    const items = run('convert', tree, '--to', 'native', '--replace', '--json')
      .trimEnd()
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    expect(statuses(items)).toEqual({
      ok: 'converted',
      theirs: 'no-permission',
      locked: 'converted',
      'secret.as': 'no-permission',
      half: 'no-permission',
      y: 'no-permission',
    });
    expect(items.find(({ name }) => name === 'closed').error.code).toBe('no-permission');
    expect(snapshot(tree).locked).toMatchObject({
      mode: '0o100444',
      attributes: { 'user.com.example.note': '68656c6c6f' },
    });
    run('undo');
    expect(snapshot(tree)).toEqual(before);
  });

  it.each([
    ['changes', 'echo more >> a.as', ['a.as', 'b']],
    ['vanishes', 'rm a.as', ['b']],
  ])('when it %s half-way', (_what, command, left) => {
    for (const on of ['futimesSync', 'renameat2']) {
      const tree = plant(scratch(), { 'a.as': single('a'), 'b.as': single('b') });
      const { status, items } = twofork(['convert', '.', '--to', 'native', '--replace', '--json'], {
        cwd: tree,
        env: interposed({ on, run: command }),
      });
      expect([status, statuses(items), listing(tree)]).toEqual([
        1,
        { a: 'source-changed', b: 'converted' },
        left,
      ]);
    }
  });

  it('when the disk gives back other bytes than were written', () => {
    const tree = plant(scratch(), { 'a.as': single('a'), 'b.as': single('b') });
    const env = interposed({
      on: 'futimesSync',
      run: 'for f in .twofork-*; do printf X | dd of="$f" conv=notrunc status=none; done',
    });
    const { items } = twofork(['convert', '.', '--to', 'native', '--replace', '--json'], { cwd: tree, env });
    expect([statuses(items), listing(tree)]).toEqual([{ a: 'verify-failed', b: 'converted' }, ['a.as', 'b']]);
  });

  it('when another file takes its name at the last moment', () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    const { items } = twofork(['convert', '.', '--to', 'double', '--replace', '--json'], {
      cwd: tree,
      env: interposed({ on: 'renameat2', run: 'echo theirs > a' }),
    });
    expect([statuses(items), listing(tree), readFileSync(join(tree, 'a'), 'utf8')]).toEqual([
      { a: 'in-the-way' },
      ['a', 'a.as'],
      'theirs\n',
    ]);
  });

  it('when it is a FIFO, which is never opened', async () => {
    const tree = plant(scratch(), { 'a.as': single('a'), b: 'data' });
    execFileSync('mkfifo', ['pipe', '._b'], { cwd: tree });
    expect(statuses((await attempt(tree, scratch(), {})).items)).toEqual({
      a: 'converted',
      b: 'copied',
      pipe: 'special-file',
      '._b': 'special-file',
    });
    expect(statuses((await attempt('/dev/null', scratch(), {})).items)).toEqual({ null: 'special-file' });
  });

  it.each([
    ['a', {}],
    ['._a', {}],
    ['a', { onConflict: 'overwrite' }],
    ['d', {}],
    ['__MACOSX', { sidecar: 'macosx' }],
    ['.AppleDouble', { to: 'netatalk2' }],
  ] as const)('when a link is planted at %s (%j)', async (name, options) => {
    const [out, victim] = [scratch(), plant(scratch(), { file: 'precious' })];
    symlinkSync(name.endsWith('a') ? join(victim, 'file') : victim, join(out, name));
    const before = snapshot(victim);
    const tree = plant(scratch(), { [name === 'd' ? 'd/a.as' : 'a.as']: single('a'), plain: 'x' });
    expect(statuses((await attempt(tree, out, options, { mirror: true })).items)).toEqual({
      a: 'in-the-way',
      plain: 'copied',
    });
    expect(snapshot(victim)).toEqual(before);
    expect(listing(out)).toEqual([name, 'plain']);
  });

  it('when it lies too deep', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    mkdirSync(join(tree, 'd/'.repeat(300)), { recursive: true });
    const { items, named } = await attempt(tree, scratch(), {});
    expect(items.flatMap(({ error }) => error?.code ?? [])).toEqual(['limit']);
    expect(named('a').status).toBe('converted');
  });
});

describe('damaged input', () => {
  const CUT = single('cut', 'all of the data').subarray(0, -5);
  const DAMAGED = {
    'cut.as': CUT,
    half: 'data',
    '._half': HEADER.subarray(0, -2),
  };

  it('is refused, with the entry and the cause', async () => {
    const tree = plant(scratch(), DAMAGED);
    const before = snapshot(tree);
    const { named } = await attempt(tree, 'replace', { to: 'native' });
    expect(named('cut').error).toMatchObject({
      code: 'damaged',
      message: expect.stringContaining('entry 1 (data fork) is cut short'),
      advice: expect.stringContaining('--salvage'),
    });
    expect(named('half').error!.message).toContain('in "._half", entry 2 (resource fork) is cut short');
    expect(snapshot(tree)).toEqual(before);
  });

  it('does not include a whole fork with a broken map, which is converted with a notice', async () => {
    const fork = Buffer.concat([u32(256, 9000, 10, 30)], 300);
    const tree = plant(scratch(), { 'map.as': appleSingle({ 2: fork }) });
    const { named } = await convert(tree, 'replace', { to: 'native' });
    expect(named('map').notices).toEqual([{ code: 'note', message: expect.stringContaining('map') }]);
    expect(attributesOf(join(tree, 'map'))['com.apple.ResourceFork']).toEqual(fork);
  });

  it('is salvaged on request, and never replaced', async () => {
    const tree = plant(scratch(), DAMAGED);
    const before = snapshot(tree);
    const { named } = await convert(tree, 'replace', {
      to: 'native',
      salvage: true,
      onConflict: 'overwrite',
    });
    expect(noticeCodes(named('cut'))).toEqual(['salvaged']);
    expect(readFileSync(join(tree, 'cut'), 'utf8')).toBe('all of the');
    expect(attributesOf(join(tree, 'half 2'))['com.apple.ResourceFork']!.toString()).toBe('fo');
    expect(snapshot(tree)).toMatchObject(before);
  });

  it("in a folder's header does not stop its contents", async () => {
    const out = scratch();
    const { named } = await attempt(
      plant(scratch(), { 'd/a.as': single('a'), '._d': HEADER.subarray(0, 60) }),
      out,
      { to: 'native' },
      { mirror: true },
    );
    expect([named('d').status, listing(out)]).toEqual(['failed', ['d', 'd/a']]);
  });
});

describe('other file systems', () => {
  it('XFS takes a fork that ext4 has no room for', async (context) => {
    const volume = mountImage(context, 'xfs', '320M');
    const fork = BIG_FORK.subarray(0, 60_000);
    await convert(
      plant(scratch(), { 'a.as': appleSingle({ 2: fork }) }),
      volume,
      { to: 'native' },
      { mirror: true },
    );
    expect([listing(volume), attributesOf(join(volume, 'a'))['com.apple.ResourceFork']]).toEqual([
      ['a'],
      fork,
    ]);
  });

  it.for([
    ['ext4', '16M', '-q', '-b', '1024'],
    ['xfs', '320M'],
    ['btrfs', '128M'],
  ] as const)('a small %s disk converts in place and back', async ([type, size, ...mkfsArgs], context) => {
    const volume = mountImage(context, type, size, ...mkfsArgs);
    const tree = mixedTree(volume);
    const before = snapshot(volume);
    await convert(tree, 'replace', { to: 'native' });
    await expectSameFiles(mixedTree(), tree);
    expect(parse(readFileSync(join(tree, '._big'))).entries[2]).toEqual(BIG_FORK);
    expect(twofork(['undo']).status).toBe(0);
    expect(snapshot(volume)).toEqual(before);
  });
});

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isCommand } from '../../../main/cli/commands';
import { appleSingle, dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { CLI, twofork } from '../../support/cli';
import { listing, plant, scratch } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

describe('usage', () => {
  it.each([
    [['convert', 'a'], '--to'],
    [['convert', '--to', 'single'], 'path'],
    [['convert', 'a', '--to', 'stuffit'], 'single, double, native'],
    [['convert', 'a', '--to', 'single', '--out', 'b', '--replace'], '--replace'],
    [['convert', 'a', '--to', 'single', '--out', ''], 'empty'],
    [['convert', '', '--to', 'single', '--replace'], 'empty'],
    [['convert', 'a', '--to', 'single', '--fast'], '--fast'],
    [['watch', 'a', '--to', 'single'], '--out'],
    [['compare', 'a'], "'b'"],
    [['covert'], 'convert'],
    [['extract', 'a'], '--fork'],
    [['extract', 'a', '--fork', 'data', '--entry', '9'], '--entry'],
    [['extract', 'a', '--entry', '9x'], 'number'],
  ])('%j exits with 2 and says why', (args, hint) => {
    expect(twofork(args, { cwd: scratch() })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(hint),
    });
  });

  it("takes no option for another's value, in any command", () => {
    const cwd = plant(scratch(), { a: 'data', '._a': HEADER });
    const refused = twofork(['convert', 'a', '--to', 'single', '--out', '--dry-run'], { cwd });
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--out=--dry-run') });
    expect(twofork(['history', '--clear', '--json']).status).toBe(2);
    expect(twofork(['extract', 'a', '--attribute', '-V'], { cwd }).status).toBe(2);
    expect(listing(cwd)).toEqual(['._a', 'a']);
  });

  it('takes a value that starts with a dash where it cannot be an option', () => {
    const cwd = plant(scratch(), { a: 'data', '._a': HEADER });
    for (const out of [['--out=--x'], ['--out', './--y'], ['--out', '-old']]) {
      twofork(['convert', 'a', '--to', 'single', ...out], { cwd });
    }
    expect(listing(cwd).filter((path) => path.endsWith('.as'))).toEqual([
      '--x/a.as',
      '--y/a.as',
      '-old/a.as',
    ]);
  });

  it('tells every command in its help from a path to open', () => {
    const help = twofork(['--help']).stdout.split('Commands:')[1]!.split('Examples:')[0]!;
    const names = help.match(/(?<=^ {2})\w+/gm)!;
    expect(names).toContain('extract');
    expect(names.filter((name) => !isCommand(name))).toEqual([]);
  });

  it('has help that names every option', () => {
    const { status, stdout } = twofork(['convert', '--help']);
    expect(status).toBe(0);
    for (const option of 'to out replace sidecar names header encoding on-conflict if-too-big dry-run json all no-carry allow-loss unpack salvage'.split(
      ' ',
    )) {
      expect(stdout).toContain(`--${option} `);
    }
  });
});

describe('convert', () => {
  it('counts what it left unread', () => {
    const cwd = plant(scratch(), { 'in/a': 'data', 'in/.resource/a': 'fork' });
    const plan = ['convert', 'in', '--to', 'single', '--dry-run'];
    expect(twofork(plan, { cwd }).stdout).toMatch(/CAP.*Not everything was read: see the 1 notice/s);
    expect(twofork([...plan, '--json'], { cwd }).summary.unread).toBe(1);
  });

  it('prints one object for each item, then a summary', () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    const { status, items, summary } = twofork(['convert', 'a', '--to', 'single', '--json', '--checksums'], {
      cwd: tree,
    });
    expect(status).toBe(0);
    expect(items).toEqual([
      {
        type: 'item',
        appraisal: expect.objectContaining({ worth: 'useful' }),
        source: join(tree, 'a'),
        inputs: [join(tree, 'a'), join(tree, '._a')],
        outputs: [join(tree, 'a.as')],
        kind: 'file',
        name: 'a',
        from: 'double',
        to: 'single',
        status: 'converted',
        notices: [],
        dataBytes: 4,
        resourceBytes: 4,
        fileType: 'TEXT',
        creator: 'ttxt',
        checksums: {
          data: expect.stringMatching(/^3a6eb0790f39ac87/),
          resource: expect.stringMatching(/^[0-9a-f]{64}$/),
        },
      },
    ]);
    expect(summary).toEqual({
      type: 'summary',
      batch: expect.any(String),
      total: 1,
      counts: { planned: 0, converted: 1, copied: 0, unchanged: 0, skipped: 0, failed: 0, cancelled: 0 },
      bytes: 8,
      unreadable: 0,
      found: { files: 1, macFiles: 1, folders: 0 },
      written: { files: 1, macFiles: 1, folders: 0 },
      withNotice: {},
      seconds: expect.any(Number),
      cancelled: false,
    });
  });

  it('exits with 1 and names the file, the cause and what to do', () => {
    const tree = plant(scratch(), { 'good.as': single('good'), 'cut.as': single('cut').subarray(0, -1) });
    const { status, stderr } = twofork(['convert', 'good.as', 'cut.as', 'missing', '--to', 'native'], {
      cwd: tree,
    });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^twofork: cut\.as: .*cut short.*--salvage/m);
    expect(stderr).toMatch(/^twofork: missing: There is no such file/m);
    expect(listing(tree)).toContain('good');
  });

  it('passes no control character from a name to the terminal', () => {
    const tree = plant(scratch(), {
      '\x1b[2J.as': appleSingle({ 3: '\x1b]0;x\x07/\u009b' }),
      '\x1bcut.as': single('x').subarray(0, 30),
    });
    for (const extra of [[], ['--json']]) {
      const { stdout, stderr } = twofork(['convert', tree, '--to', 'native', '--dry-run', ...extra]);
      expect(stdout + stderr).toContain('[2J');
      expect(stdout + stderr).not.toMatch(/[\x00-\x09\x0b-\x1f\x7f-\x9f]/);
    }
  });

  it('draws a progress bar on a terminal, and only there', () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    const command = `"${process.execPath}" "${CLI}" convert a.as --to double`;
    const script = 'import pty, sys; pty.spawn(["sh", "-c", sys.argv[1]])';
    expect(
      spawnSync('/usr/bin/python3', ['-c', script, command], { cwd: tree, encoding: 'utf8', input: '' })
        .stdout,
    ).toContain('░░░');
    expect(twofork(['convert', 'a.as', '--to', 'native'], { cwd: tree }).stderr).toBe('');
  });

  it('says so when it cannot keep a history', () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    const env = { ...process.env, TWOFORK_HOME: join(tree, 'a.as/home') };
    expect(twofork(['convert', tree, '--to', 'native', '--replace'], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('TWOFORK_HOME'),
    });
    expect(listing(tree)).toEqual(['a.as']);
  });
});

describe('compare', () => {
  const base = { a: 'data', '._a': HEADER };

  it.each<[string, Record<string, string | Buffer>]>([
    ['the data fork differs', { ...base, a: 'date' }],
    [
      'the resource fork differs',
      { ...base, '._a': dotUnderscore(finderInfo(), { 'com.example.note': 'hello' }, 'form') },
    ],
    [
      'entry 9 (Finder info) differs',
      { ...base, '._a': dotUnderscore(finderInfo('TEXTttxt', 2), { 'com.example.note': 'hello' }, 'fork') },
    ],
    ['com.example.note is only in the first', { ...base, '._a': dotUnderscore(finderInfo(), {}, 'fork') }],
    ['it is only in the second', { ...base, extra: '' }],
    ['it is only in the first', { './': '' }],
    ['damaged', { ...base, '._a': HEADER.subarray(0, -1) }],
  ])('exits with 1 when %s', (reason, files) => {
    expect(twofork(['compare', plant(scratch(), base), plant(scratch(), files)])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(reason),
    });
  });

  it('exits with 0 for the same file in two formats, and with 1 when one is missing', () => {
    const tree = plant(scratch(), base);
    twofork(['convert', 'a', '--to', 'single'], { cwd: tree });
    expect(twofork(['compare', '._a', 'a.as', '--json'], { cwd: tree })).toMatchObject({
      status: 0,
      summary: { same: true, compared: 1, differences: 0 },
    });
    expect(twofork(['compare', 'a', 'b'], { cwd: tree })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('second cannot be read'),
    });
  });
});

it('lists, undoes and clears batches', () => {
  const tree = plant(scratch(), { 'a.as': single('a'), 'b.as': single('b') });
  expect(twofork(['undo'])).toMatchObject({ status: 1, stderr: expect.stringContaining('nothing to undo') });
  const [first, second] = ['a.as', 'b.as'].map(
    (name) => twofork(['convert', join(tree, name), '--to', 'native', '--replace', '--json']).summary.batch,
  );
  expect(twofork(['history']).stdout).toMatch(
    new RegExp(`${second} +done +1 item +143 B kept .*b\\.as → Native, in place\n${first}`),
  );
  expect(twofork(['undo', '../escape']).status).toBe(1);
  expect(twofork(['undo', first, '--json']).summary).toEqual({
    type: 'summary',
    batch: first,
    restored: 1,
    written: { files: 1, macFiles: 1, folders: 0 },
    leftAlone: 0,
  });
  const { items, summary } = twofork(['history', '--clear', 'all', '--json']);
  expect([items.map(({ state }) => state), summary.keptBytes, listing(tree)]).toEqual([
    ['cleared', 'undone'],
    0,
    ['a.as', 'b'],
  ]);
});

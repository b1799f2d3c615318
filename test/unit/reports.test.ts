import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { JobReport } from '../../main/report/of-job';
import { checkedPlace } from '../../main/report/place';
import { saveReport } from '../../main/report/report-file';
import type { ItemResult } from '../../shared/model/job';
import type { ReportFormat } from '../../shared/model/report-formats';
import { appleSingle } from '../support/apple-bytes';
import { attempt, twofork } from '../support/cli';
import { listing, plant, scratch } from '../support/scratch';
import { single } from '../support/trees';
import { ESSENTIAL, HOUSEKEEPING, USEFUL } from '../support/worth';

const FILES = {
  'in/Font': '',
  'in/._Font': ESSENTIAL,
  'in/letter': 'text',
  'in/._letter': USEFUL,
  'in/song.mp3': 'sound',
  'in/._song.mp3': HOUSEKEEPING,
  'in/._Orphan': ESSENTIAL,
  'in/plain.txt': 'plain',
  'in/cut.as': single('cut', 'most of it').subarray(0, -2),
};

function workplace(files: Parameters<typeof plant>[1] = FILES) {
  const work = plant(scratch(), files);
  const run = (line: string) => twofork(line.split(' '), { cwd: work });
  const read = (name: string) => fs.readFileSync(join(work, name), 'utf8');
  return { work, run, read };
}

async function textOf(format: ReportFormat, items: ItemResult[], action?: string) {
  const path = join(scratch(), 'report');
  await saveReport(path, format, new JobReport({ action, paths: [] }), items);
  return fs.readFileSync(path, 'utf8');
}

describe('--report', () => {
  test('holds the items and the summary of --json, with checksums, in a folder that the job makes', () => {
    const { run, read } = workplace();
    const { status, items, summary } = run('convert in --to single --out out --json --report out/r.JSON');
    const report = JSON.parse(read('out/r.JSON'));
    expect(status).toBe(1);
    expect(report.items.map((item: object) => ({ type: 'item', ...item }))).toEqual(items);
    expect({ type: 'summary', ...report.summary }).toMatchObject(summary);
    expect(report.survey.worth).toEqual({ essential: 2, useful: 2, housekeeping: 1 });
    expect(items.find(({ name }) => name === 'letter')!.checksums!.data).toHaveLength(64);
  });

  test('is on every other job, and speaks of that job', () => {
    const { work, run, read } = workplace();
    const rowsOf = (line: string) => (run(`${line} --report r.csv`), read('r.csv'));
    fs.rmSync(join(work, 'in/cut.as'));
    expect(rowsOf('survey in')).toContain('"Font","essential"');
    expect(rowsOf('manifest in --out m.json')).toMatch(/"letter","recorded".*"982d9e3e/);
    expect(rowsOf('export in --out copies')).toContain('"letter","exported"');
    expect(rowsOf('set in/letter --label red --dry-run')).toMatch(/"letter","to change".*"useful"/);
    expect(rowsOf('clean in')).toContain('"._song.mp3","removed"');
    expect(rowsOf('verify m.json in')).toMatch(/"letter","same"[^]*"song.mp3","changed"/);
    expect(rowsOf('compare in copies/in')).toContain('"Font","only in the first"');
    plant(work, { 'in/._song.mp3': 'in the way' });
    expect(rowsOf('undo')).toContain('"._song.mp3","left alone"');
  }, 60_000);

  test('of a job that stops replaces the earlier one, and says so', () => {
    const { work, run, read } = workplace({ 'in/a': 'a' });
    run('manifest in --out m.json');
    run('verify m.json in --report r.html');
    expect(read('r.html')).toContain('The same: 2 items');
    fs.truncateSync(join(work, 'm.json'), 200);
    expect(run('verify m.json in --report r.html').status).toBe(1);
    expect(read('r.html')).toMatch(/stopped before its end. The manifest is damaged/);
    expect(read('r.html')).not.toContain('The same');
  });

  test('in a folder that is converted leaves the date that the copy gets', () => {
    const { work, run } = workplace({ 'in/a': 'a' });
    fs.utimesSync(join(work, 'in'), 1e9, 1e9);
    run('convert in --to single --out out --report in/r.csv');
    expect([listing(join(work, 'out/in')), fs.statSync(join(work, 'out/in')).mtimeMs]).toEqual([['a'], 1e12]);
  });

  test.for(['gone/r.csv', 'r.txt'])('%s is refused before the job starts', (path) => {
    const { work, run } = workplace();
    const before = listing(work);
    const { status, stderr } = run(`convert in --to single --replace --report ${path}`);
    expect([status, listing(work)]).toEqual([2, before]);
    expect(stderr).toContain(path.split('/').at(-1));
  });

  test.for([
    ['accounts.csv', {}, 'no Twofork report'],
    ['folder.html', {}, 'no Twofork report'],
    ['m.json', { out: 'm.json' }, 'writes its results there'],
    ['bag/data/r.html', {}, 'bag invalid'],
    ['new/data/r.html', { out: 'new', isFolder: true, isBag: true }, 'bag invalid'],
  ] as const)('never takes the place of %s', ([path, output, cause]) => {
    const work = plant(scratch(), {
      'accounts.csv': 'a,b',
      'folder.html/a': '',
      'bag/bagit.txt': '',
      'bag/data/a': '',
    });
    const out = 'out' in output ? join(work, output.out) : undefined;
    expect(() => checkedPlace(join(work, path), { ...output, out })).toThrow(cause);
  });
});

describe('a report', () => {
  const NAMES = ['=1+1', ' @SUM(A1)', '</noscript><script>x()</script>', 'a"b,c\r\nd', '&amp;'];
  async function itemsNamed(names: string[]) {
    const work = plant(scratch(), { 'one.as': single('one') });
    const { items } = await attempt(join(work, 'one.as'), 'beside', { to: 'double' }, { dryRun: true });
    const error = (message: string) => ({ code: 'damaged' as const, message, advice: '' });
    return names.map((name) => ({
      ...items[0]!,
      name,
      source: name,
      status: 'failed' as const,
      error: error(name),
    }));
  }

  test('keeps names as text in a spreadsheet and in a page', async () => {
    const items = await itemsNamed(NAMES);
    const lines = (await textOf('csv', items)).trimEnd().split('\r\n').slice(1);
    expect(lines.map((line) => /^"(.*?)","failed"/.exec(line)![1])).toEqual([
      "'=1+1",
      "' @SUM(A1)",
      NAMES[2],
      'a""b,c\\x0d\\x0ad',
      '&amp;',
    ]);
    const page = await textOf('html', items);
    expect(page.match(/<\/?(no)?script/g)).toEqual(['<script', '</script']);
    expect(page).toContain('<td>&amp;amp;<');
    expect(page).not.toMatch(/\b(src|href)=/);
    expect(JSON.parse(await textOf('json', items)).items).toEqual(items);
  });

  test('has every row of a long list, and lays out only the first page', async () => {
    const page = await textOf(
      'html',
      await itemsNamed(Array.from({ length: 2001 }, (_, at) => `file ${at}`)),
    );
    const rowsOfPages = page.split('<noscript>').map((part) => part.match(/^<tr class/gm)!.length);
    expect(rowsOfPages).toEqual([1000, 1000, 1]);
    expect(page.match(/<\/noscript>/g)).toHaveLength(2);
    expect(page).toMatch(/<h3>Failed: 2,001<\/h3>[^]*the other 1,996/);
  });

  test('of a clean names the headers, and never says that their files were removed', async () => {
    const { work } = workplace();
    const { items } = await attempt(join(work, 'in'), 'replace', {}, { action: 'clean' });
    const page = await textOf('html', items, 'clean');
    expect(page).toMatch(/\._song\.mp3<\/td><td>Removed/);
    expect(page).not.toMatch(/converted|verified/i);
    expect(JSON.parse(await textOf('json', items, 'clean')).summary.counts).toMatchObject({ removed: 1 });
  });

  test('that cannot be saved names its path', async () => {
    const path = join(scratch(), 'gone', 'report.csv');
    await expect(saveReport(path, 'csv', new JobReport({ paths: [] }), [])).rejects.toThrow(
      `Could not save the report as ${path}. There is no such file or folder.`,
    );
  });
});

describe('a dry run', () => {
  const plain = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`in/plain${at}`, 'plain']));
  const files = {
    ...plain,
    'in/a.as': appleSingle({ 3: 'a?', 4: 'a comment', 1: 'data' }),
    'in/._Orphan': ESSENTIAL,
  };

  test('counts renames, orphans and losses, and lists no file that is only copied', () => {
    const { stdout } = workplace(files).run(
      'convert in --to double --no-carry --names windows --out out --dry-run',
    );
    expect(stdout).toMatch(/nothing written\)\.\nAmong them: 1 renamed, 1 orphan header, 1 with a loss\.\n$/);
    expect(stdout).not.toContain('plain');
  });

  test('counts refusals, and lists no file that stays as it is', () => {
    const { stdout } = workplace({ 'in/a.as': files['in/a.as'], 'in/plain': '' }).run(
      'convert in --to double --no-carry --replace --dry-run',
    );
    expect(stdout).toMatch(
      /^3 items: .*\(dry run, nothing written\)\.\nAmong them: 1 refused for a loss\.\n$/,
    );
  });
});

test.runIf(process.platform === 'linux')(
  'a home folder that cannot be made stops a job, and no report',
  () => {
    const cwd = plant(scratch(), { 'in/a.txt': 'a' });
    const options = { cwd, timeout: 20_000, env: { ...process.env, TWOFORK_HOME: '/proc/twofork' } };
    expect(twofork(['survey', 'in', '--report', 'r.html'], options).status).toBe(0);
    expect(listing(cwd)).toContain('r.html');
    expect(twofork(['export', 'in', '--out', 'out'], options)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Could not keep a history in /proc/twofork'),
    });
  },
);

import { basename, dirname, join, sep } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowTable } from '../../../main/app/queue/row-table';
import { Selection } from '../../../main/app/queue/selection';
import type { ItemResult } from '../../../shared/model/job';

const ROOT = join(sep, 'disk');
const ROOTS = new Set([ROOT]);
const APPRAISAL = { reason: '', kindDescription: 'Font', headerBytes: 4096, orphan: false };

/** A name that ends in `/` is a folder, one with `mac` in it a Mac file, and one with `bad` a failure. */
function result(path: string): ItemResult {
  const source = join(ROOT, path).replace(/[\\/]$/, '');
  const name = basename(source);
  const isMac = name.includes('mac');
  return {
    ...{ source, name, inputs: [source], outputs: [], notices: [], dataBytes: 10, resourceBytes: 0 },
    kind: path.endsWith('/') ? 'folder' : 'file',
    from: isMac ? 'single' : 'plain',
    to: 'double',
    status: name.includes('bad') ? 'failed' : 'planned',
    appraisal: isMac ? { ...APPRAISAL, worth: 'essential' } : undefined,
  };
}

function tableOf(paths: string[]) {
  const table = new RowTable();
  for (const path of paths) table.plan(result(path), 1, ROOTS);
  return table;
}

const lines = (table: RowTable, filter: any = 'notable', search = '') =>
  table
    .view(filter, search)
    .slice(0, Infinity)
    .map(({ depth, result }) => ' '.repeat(depth!) + result.name);
const idOf = (table: RowTable, name: string) =>
  table
    .view('all', '')
    .slice(0, Infinity)
    .find(({ result }) => result.name === name)!.id;

const DISK = ['/', 'a/', 'a/mac 10', 'a/mac 9', 'a/plain', 'b/', 'b/plain', 'c/', 'c/d/', 'c/d/bad', 'z mac'];

test('the list opens on Mac files and problems, under the folders that lead to them', () => {
  const table = tableOf(DISK);
  expect(lines(table)).toEqual(['disk', ' z mac', ' a', '  mac 9', '  mac 10', ' c', '  d', '   bad']);
  expect(lines(table, 'essential', '10')).toEqual(['disk', ' a', '  mac 10']);
  expect(lines(table, 'form:single')).toHaveLength(5);
  expect(lines(table, 'all')).toHaveLength(DISK.length);
  expect(table.figures()).toMatchObject({ notable: 4, hiddenFiles: 2 });
  expect(table.tallies().planned.written.macFiles).toBe(3);
  const [top] = table.view('notable', '').slice(0, 1);
  expect(top!.folder!.totals).toEqual({ files: 6, macFiles: 3, problems: 1, bytes: 60 });
});

test('a closed folder stays closed when the list is planned again and pruned', () => {
  const table = tableOf(DISK);
  table.setOpen(false, idOf(table, 'a'));
  for (const path of DISK) table.plan(result(path), 2, ROOTS);
  table.remove(({ result }) => result.name === 'z mac');
  expect(lines(table)).toEqual(['disk', ' a', ' c', '  d', '   bad']);
  table.setOpen(false);
  expect(lines(table)).toEqual(['disk', ' a', ' c']);
});

test('selecting all that a search found takes no folder that only leads there', () => {
  const table = tableOf(DISK);
  const chosen = table.chosen(table.view('all', 'mac').ids(0, Infinity));
  expect(chosen.map(({ result }) => result.name).sort()).toEqual(['mac 10', 'mac 9', 'z mac']);
});

test('a container holds its members, and a folder with no row stands for the rows in it', () => {
  const table = tableOf(['image', 'image/mac', 'x/y/mac 1', 'x/mac 2']);
  expect(lines(table)).toEqual(['disk', ' image', '  mac', ' x', '  mac 2', '  y', '   mac 1']);
  expect(table.chosen([idOf(table, 'x')]).map(({ result }) => result.name)).toEqual(['mac 1', 'mac 2']);
  expect(table.count().all).toBe(4);
});

test('any order of arrival gives the same lines, pages and counts, looked at or not', () => {
  const path = fc
    .tuple(fc.array(fc.constantFrom('p/', 'q/'), { maxLength: 3 }), fc.constantFrom('', 'mac', 'bad', 'x'))
    .map(([folders, name]) => `/${folders.join('')}${name}`);
  const property = fc.property(fc.uniqueArray(path, { minLength: 1 }), (paths) => {
    const table = new RowTable();
    for (const each of paths) {
      table.plan(result(each), 1, ROOTS);
      lines(table);
    }
    for (const each of paths) table.settle(result(each), 2, ROOTS);
    const sorted = tableOf([...paths].sort());
    expect(lines(table)).toEqual(lines(sorted));
    expect(table.count()).toMatchObject({ all: paths.length, waiting: 0 });

    const view = table.view('notable', '');
    const all = view.slice(0, Infinity);
    expect(all).toHaveLength(view.total);
    all.forEach(({ id, result }, index) => {
      expect(view.slice(index, index + 1).map((line) => line.id)).toEqual([id]);
      expect(view.indexOf(id)).toBe(index);
      expect(all[view.parentIndex(index)]?.result.source).toBe(
        index > 0 ? dirname(result.source) : undefined,
      );
    });
  });
  fc.assert(property, { seed: 1 });
});

test('a name that holds a slash is one row, in the folder that the job names', () => {
  const table = tableOf(['/', 'mac 24']);
  table.plan({ ...result('mac 24/mac 96'), name: 'mac 24/mac 96', parent: ROOT }, 1, ROOTS);
  expect(lines(table)).toEqual(['disk', ' mac 24', ' mac 24/mac 96']);
  new Selection(table).remove(table.chosen([idOf(table, 'mac 24')]));
  expect(lines(table)).toEqual(['disk', ' mac 24/mac 96']);
});

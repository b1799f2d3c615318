// NTFS numbers its files with 64 bits, and Node rounds those past 2^53 unless it is asked for a BigInt.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { convert } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';

afterEach(() => void vi.restoreAllMocks());

function numberFilesAsNtfs() {
  const ids = new Map<string, bigint>();
  for (const call of ['statSync', 'lstatSync', 'fstatSync'] as const) {
    const real = fs[call] as any;
    vi.spyOn(fs, call).mockImplementation(((...args: any[]) => {
      const stats = real(...args);
      if (!stats?.isFile()) return stats;
      const id = ids.get(`${stats.ino}`) ?? 2n ** 62n + BigInt(ids.size);
      ids.set(`${stats.ino}`, id);
      stats.ino = typeof stats.ino === 'bigint' ? id : Number(id);
      return stats;
    }) as any);
  }
}

test('hard-linked files whose ids round to one number stay apart', async () => {
  const names = ['a', 'b', 'c', 'd'];
  const tree = plant(join(scratch(), 'tree'), Object.fromEntries(names.map((name) => [name, name])));
  for (const name of names) {
    fs.utimesSync(join(tree, name), 1e9, 1e9);
    fs.linkSync(join(tree, name), join(tree, `${name} too`));
  }
  const out = scratch();
  numberFilesAsNtfs();
  await convert(tree, out, { to: 'double' });
  vi.restoreAllMocks();
  for (const name of names) {
    const path = join(out, 'tree', `${name} too`);
    expect([fs.readFileSync(path, 'utf8'), fs.statSync(path).nlink]).toEqual([name, 2]);
  }
});

// The files in first-release/ were written by release 86003df, with /srv/Converted as a mount point.
// Those in second-release/ were written by fb0c56c, in a folder whose path was then changed to /srv.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { ledgerPath } from '../../../main/watch/ledger-path';
import { Ledger } from '../../../main/watch/rule-ledger';
import { openRuleStore } from '../../../main/watch/rule-store';
import { currentStamp } from '../../../main/watch/stamps';
import type { ConvertOptions } from '../../../shared/model/options';
import { listing, plant, scratch } from '../../support/scratch';
import { eventually, header, single, specOf, watch } from '../../support/watching';

const stored = (name: string) => fs.readFileSync(join(import.meta.dirname, 'first-release', name), 'utf8');
const LEDGERS = ['2216e499d082aee58a4928a1.jsonl', 'abb7fd26711c5b859093592a.jsonl'];
const linesOf = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('the rules open whole, and find their ledgers', () => {
  const text = stored('watch-rules.json.txt');
  plant(process.env.TWOFORK_HOME!, { 'watch-rules.json': text });
  const store = openRuleStore();
  expect([store.problem, store.get()]).toEqual([undefined, JSON.parse(text).value]);
  expect(store.get().map((rule) => basename(ledgerPath(rule)))).toEqual(LEDGERS);
  store.set(store.get());
  expect(openRuleStore().get()).toEqual(JSON.parse(text).value);
});

test('a later option starts a new ledger only when it changes the output', () => {
  const nameWith = (options: Partial<ConvertOptions>) =>
    basename(ledgerPath(specOf('/srv/Inbox', '/srv/Converted', { to: 'single', ...options })));
  expect(nameWith({ prefer: 'newer', nameFrom: 'stored', open: false, drop: [], fruit: {} })).toBe(
    LEDGERS[0],
  );
  const chosen: Partial<ConvertOptions>[] = [
    {},
    { prefer: 'header' },
    { nameFrom: 'disk' },
    { decodeNames: 'naps' },
    { open: true },
    { drop: ['a', 'b'] },
    { fruit: { metadata: 'stream' } },
    { fruit: { resource: 'stream' } },
  ];
  expect(new Set(chosen.map(nameWith)).size).toBe(chosen.length);
  expect(nameWith({ drop: ['b', 'a'] })).toBe(nameWith({ drop: ['a', 'b'] }));
});

test.for(LEDGERS)('the ledger %s opens whole, and keeps every line under its new version', (name) => {
  const path = join(plant(scratch(), { [name]: stored(name) }), name);
  const [, ...lines] = linesOf(stored(name));
  const ledger = new Ledger(path);
  expect(ledger.setAsideIfDamaged()).toBeUndefined();
  expect([...ledger.all()]).toEqual(lines.filter(({ source }) => source));
  const added = { source: '/srv/New', inputs: [], outputs: [] };
  ledger.record(added);
  ledger.save();
  expect(linesOf(fs.readFileSync(path, 'utf8'))).toEqual([{ version: 3 }, ...lines, added]);
});

test('a rule with such a ledger waits for its mount point, and repeats nothing', async () => {
  const root = plant(scratch(), {
    'Inbox/HELLO.as': single('done'),
    'Inbox/Sunset.png': 'done',
    'Inbox/._Sunset.png': header(),
    'Inbox/New.as': single('new'),
    'Converted/Stray': 'under the mount point',
  });
  const spec = specOf(join(root, 'Inbox'), join(root, 'Converted'), { to: 'single' });
  const moved = stored(LEDGERS[0]!)
    .replaceAll('/srv', root)
    .replace(/"path":"([^"]+)","stamp":"[^"]+"/g, (mark, path) =>
      currentStamp(path) ? `"path":"${path}","stamp":"${currentStamp(path)}"` : mark,
    );
  plant('/', { [ledgerPath(spec)]: moved });
  const waiting = watch(spec);
  await eventually(() => waiting.status.reason ?? '').toContain('is not mounted');
  await waiting.watcher.stop();
  expect(listing(join(root, 'Converted'))).toEqual(['Stray']);

  plant('/', { [ledgerPath(spec)]: moved.replace(/^\{"mount".*\n/m, '') });
  const run = watch(spec);
  await run.idleAfter(1);
  expect(run.items.map(({ source }) => basename(source))).toEqual(['New.as']);
});

test('the rules and the ledger of version 2 open whole', () => {
  const [rules, ledgerText] = ['watch-rules.json.txt', 'ledger.jsonl'].map((name) =>
    stored(`../second-release/${name}`),
  );
  const home = plant(process.env.TWOFORK_HOME!, { 'watch-rules.json': rules, 'ledger.jsonl': ledgerText });
  const store = openRuleStore();
  expect([store.problem, store.get()]).toEqual([undefined, JSON.parse(rules).value]);
  const ledger = new Ledger(join(home, 'ledger.jsonl')).begin(store.get()[0].since);
  ledger.save();
  expect(linesOf(fs.readFileSync(join(home, 'ledger.jsonl'), 'utf8'))).toEqual([
    { version: 3 },
    { since: ledger.since },
    ...linesOf(ledgerText).slice(1),
  ]);
});

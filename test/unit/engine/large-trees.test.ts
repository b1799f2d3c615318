// A large tree is planned as it is scanned, and a plan that was shown is the one that is run.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { startPlan } from '../../../main/engine/start';
import { startPlanInThread } from '../../../main/engine/in-thread';
import { platform } from '../../../main/platform/current';
import type { ItemResult, JobEvent, JobRequest } from '../../../shared/model/job';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { appleDouble, dotUnderscore, finderInfo, u16 } from '../../support/apple-bytes';
import { attempt, convert } from '../../support/cli';
import { listing, plant, scratch, setAttribute } from '../../support/scratch';
import { HEADER, single } from '../../support/trees';

afterEach(() => void vi.restoreAllMocks());

const requestFor = (tree: string, destination: JobRequest['destination'], options = {}): JobRequest => ({
  paths: [tree],
  destination,
  options: { ...DEFAULT_OPTIONS, ...options },
  origin: 'window',
  mirror: true,
});

function collector() {
  const events: JobEvent[] = [];
  const items = () => events.flatMap((event) => (event.type === 'items' ? event.results : []));
  const named = (name: string) => items().find(({ source }) => basename(source) === name)!;
  return { events, items, named, onEvent: (event: JobEvent) => void events.push(event) };
}

describe('past its first few thousand files, a share', () => {
  const pointer = (path: string) =>
    appleDouble(
      { 9: finderInfo(), 2: 'fork', 100: Buffer.concat([u16(path.length), Buffer.from(path)]) },
      { version: 1, home: 'Unix' },
    );
  const ODD_ONES = {
    plain: 'plain',
    long: 'x'.repeat(5000),
    empty: '',
    pair: 'data',
    '._pair': HEADER,
    Loose: 'data',
    '._loose': HEADER,
    'no suffix': single('Inside'),
    native: 'data',
    near: 'data',
    'free-form header': pointer('near'),
    'mail.txt': '(This file must be converted with BinHex 4.0)\n:!',
    'file#040000': 'data',
    'served/:2eprofile': 'data',
    'served/a': 'data',
    'served/.AppleDouble/a': appleDouble({ 9: finderInfo() }),
    'what?/inner': 'data',
    '._what?': HEADER,
  };

  function share() {
    const files = Array.from({ length: 2600 }, (_, at) => [
      `share/${100 + Math.floor(at / 100)}/${at}`,
      'plain',
    ]);
    const root = plant(scratch(), Object.fromEntries(files));
    setAttribute(
      join(plant(join(root, 'share/last'), ODD_ONES), 'native'),
      'com.apple.FinderInfo',
      finderInfo(),
    );
    return join(root, 'share');
  }
  /** A folder that is named has no parent. */
  const sorted = (items: ItemResult[]) =>
    items
      .map((item) => (item.name === 'last' ? { ...item, parent: undefined } : item))
      .sort((a, b) => (a.source < b.source ? -1 : 1));

  it('gets the results that each folder gets by itself, and they start before the scan ends', async () => {
    const tree = share();
    const last = join(tree, 'last');
    for (const options of [{ to: 'single', names: 'windows' as const }, { to: 'samba' }]) {
      const { events, items, onEvent } = collector();
      const plan = startPlan({ ...requestFor(tree, { mode: 'replace' }, options), mirror: false }, onEvent);
      const { total } = await plan.done;
      plan.discard();
      const alone = await attempt(last, 'replace', options, { dryRun: true });
      expect(sorted(items().filter(({ source }) => source.startsWith(last)))).toEqual(sorted(alone.items));

      const types = events.map(({ type }) => type);
      expect(types.indexOf('items')).toBeLessThan(types.indexOf('planned'));
      expect(events.find(({ type }) => type === 'planned')).toMatchObject({ items: total });
      expect([new Set(items().map(({ source }) => source)).size, total]).toEqual([
        total,
        2627 + alone.items.length,
      ]);
    }
  });

  it('is copied as its plan said, and its plan is the one that each folder gets by itself', async () => {
    const [tree, out] = [share(), scratch()];
    const last = plant(join(tree, 'last'), { marked: 'data', taken: 'data', 'a?b': 'data', sparse: '' });
    setAttribute(join(last, 'marked'), 'xdg.origin.url', 'x'.repeat(60));
    fs.linkSync(join(last, 'long'), join(last, 'second name'));
    fs.truncateSync(join(last, 'sparse'), 1 << 20);
    plant(out, { 'share/last/taken': 'other', 'share/last/plain': 'plain' });
    const options = { names: 'windows' as const };
    const inLast = ({ items }: { items: ItemResult[] }) =>
      sorted(items.filter(({ source }) => source.startsWith(last)));

    const alone = await attempt(last, join(out, 'share'), options, { dryRun: true });
    const planned = await attempt(tree, out, options, { dryRun: true });
    expect(inLast(planned)).toEqual(inLast(alone));

    const done = await attempt(tree, out, options);
    const told = ({ items }: typeof done) =>
      sorted(items).map(({ source, outputs, notices, dataBytes }) => [source, outputs, notices, dataBytes]);
    expect(told(done)).toEqual(told(planned));
    expect(fs.readFileSync(join(out, 'share/125/2599'), 'utf8')).toBe('plain');
  });

  it('still joins a header to the data file that it names in another folder', async () => {
    const tree = plant(share(), { 'y/header': pointer('../z/data'), 'z/data': 'data' });
    const { named } = await convert(tree, 'replace', { to: 'native' });
    expect(named('data')).toMatchObject({ status: 'converted', resourceBytes: 4 });
    expect(listing(join(tree, 'y'))).toEqual([]);
  });
});

describe('a plan that was shown', () => {
  const sources = () =>
    plant(scratch(), {
      'same.as': single('same'),
      'edited.as': single('edited'),
      'gone.as': single('gone'),
      plain: 'plain',
    });

  it('reads an unchanged file only to write it, and compares no identical result again', async () => {
    const [tree, out] = [sources(), scratch()];
    await convert(join(tree, 'gone.as'), out, {});
    const plan = startPlan(requestFor(tree, { mode: 'folder', path: out }), () => {});
    await plan.done;
    const open = vi.spyOn(fs, 'openSync');
    expect((await plan.run({}, () => {}).done).counts).toMatchObject({
      converted: 2,
      copied: 1,
      unchanged: 1,
    });
    const timesOpened = (path: string) => open.mock.calls.filter(([opened]) => opened === path).length;
    expect([join(tree, 'same.as'), join(tree, 'plain'), join(out, 'gone')].map(timesOpened)).toEqual([
      1, 1, 0,
    ]);
  });

  it.each([startPlan, startPlanInThread])('is made again for what has changed since', async (start) => {
    const [tree, out] = [sources(), scratch()];
    const plan = start(requestFor(tree, { mode: 'folder', path: out }), () => {});
    await plan.done;
    fs.rmSync(join(tree, 'gone.as'));
    plant(tree, { 'edited.as': single('renamed inside'), '._plain': HEADER, 'new.as': single('new') });
    plant(out, { same: 'came first' });
    const { items, onEvent } = collector();
    await plan.run({ checksums: true, except: [join(tree, 'new.as')] }, onEvent).done;
    expect(
      items()
        .map(({ status, outputs, checksums }) => [status, basename(outputs[0]!), checksums !== undefined])
        .sort(),
    ).toEqual([
      ['converted', 'plain', true],
      ['converted', 'renamed inside', true],
      ['converted', 'same 2', true],
    ]);
  });

  it('does not let a source go for an identical result that has changed since', async () => {
    const tree = plant(scratch(), { 'a.as': single('a') });
    await convert(join(tree, 'a.as'), 'beside', {});
    const plan = startPlan(
      { ...requestFor(join(tree, 'a.as'), { mode: 'replace' }), mirror: false },
      () => {},
    );
    await plan.done;
    plant(tree, { a: 'edited' });
    await plan.run({}, () => {}).done;
    expect(['a', 'a 2'].map((name) => fs.readFileSync(join(tree, name), 'utf8'))).toEqual(['edited', 'data']);
  });

  it('leaves a file alone that has since gained metadata in an unread layout', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': HEADER });
    const plan = startPlan(requestFor(tree, { mode: 'replace' }, { to: 'single' }), () => {});
    await plan.done;
    plant(tree, { '.resource/a': 'fork', '.finderinfo/a': Buffer.alloc(300) });
    const { named, onEvent } = collector();
    expect((await plan.run({}, onEvent).done).counts.converted).toBe(0);
    expect([named('a').status, listing(tree)]).toEqual(['unchanged', expect.arrayContaining(['a', '._a'])]);
  });

  it('asks for consent to a loss that has come since', async () => {
    const tree = plant(scratch(), { a: 'data', '._a': dotUnderscore(finderInfo()) });
    const [shown, run] = [collector(), collector()];
    const plan = startPlan(requestFor(tree, { mode: 'replace' }, { to: 'macbinary' }), shown.onEvent);
    await plan.done;
    plant(tree, { '._a': HEADER });
    await plan.run({}, run.onEvent).done;
    expect([shown.named('a').status, run.named('a').error?.code]).toEqual(['planned', 'loss-refused']);
  });
});

it('a cloud placeholder is listed, and neither it nor its header is read', async () => {
  const tree = plant(scratch(), {
    cloud: 'data',
    '._cloud': HEADER,
    'cloud folder/inside': 'data',
    lone: 'data',
    '._lone': HEADER,
  });
  platform().isPlaceholder = (path) => basename(path).includes('cloud');
  try {
    const [open, list] = [vi.spyOn(fs, 'openSync'), vi.spyOn(fs, 'readdirSync')];
    const { items } = await convert(tree, 'replace', { to: 'single' }, { dryRun: true, mirror: true });
    expect(items.map(({ name, status, notices }) => [name, status, notices[0]?.code]).sort()).toEqual([
      ['cloud folder', 'skipped', 'not-on-disk'],
      ['cloud', 'skipped', 'not-on-disk'],
      ['lone', 'planned', undefined],
    ]);
    expect(
      [...open.mock.calls, ...list.mock.calls].filter(([path]) => String(path).includes('cloud')),
    ).toEqual([]);
  } finally {
    delete platform().isPlaceholder;
  }
});

it('a job whose disk has gone writes nothing', async () => {
  const [tree, out] = [plant(scratch(), { 'folder/a.as': single('a') }), scratch()];
  const { summary } = await attempt(tree, out, {}, { devices: { [out]: fs.statSync(out).dev + 1 } });
  expect([summary.cancelled, listing(out)]).toEqual([true, []]);
});

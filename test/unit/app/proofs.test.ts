import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Queue } from '../../../main/app/queue/queue';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { listing, plant, scratch } from '../../support/scratch';
import { single } from '../../support/watching';

async function listed(options, mode = 'replace') {
  const work = plant(scratch(), {
    'Share/a.as': single('1'),
    'Share/deep/b.as': single('2'),
    'Share/plain': 'p',
  });
  const errors = [];
  const saved = {
    options: { ...DEFAULT_OPTIONS, ...options },
    destination: { mode, path: join(work, 'Bag') },
  };
  const queue = new Queue(saved, (error) => errors.push(error));
  const step = async (act) => {
    await act();
    const isDone = ({ phase, dropped }) =>
      phase === 'idle' &&
      (dropped?.proofs ?? []).every((each) => each.result || each.error || !(each.isBag || each.folder));
    await vi.waitUntil(() => isDone(queue.status()), { timeout: 60_000, interval: 5 });
    return queue.status();
  };
  await step(() => queue.add([join(work, 'Share')]));
  return { work, queue, step, errors };
}

test.for(['double', 'zip', 'macbinary'])(
  'a replace by %s ends by verifying against its manifest',
  async (to) => {
    const { work, queue, step } = await listed({ to });
    const { ending } = await step(() => queue.start({ rows: 'planned' }, work));
    expect(listing(work)).not.toContain('Share/a.as');
    expect(ending.proofs).toMatchObject([
      { path: join(work, 'Share.manifest'), result: { compared: 5, changes: [] } },
    ]);
  },
);

test('a disk image that replaces a folder is opened to be compared', async () => {
  const { work, queue, step } = await listed({ to: 'hfs' });
  const { ending } = await step(() => queue.start({ rows: 'planned' }, work));
  expect(ending.proofs[0].result).toMatchObject({ compared: 5, unsure: 0 });
});

test('a manifest may lie in its folder, and a type that was guessed shows against it', async () => {
  const { work, queue, step } = await listed({ guessTypes: true, all: true });
  const { ending } = await step(() => queue.start({ rows: 'planned' }, join(work, 'Share')));
  expect(listing(work).filter((path) => path.includes('manifest'))).toEqual(['Share/Share.manifest']);
  expect(ending.proofs[0].result.changes).toContainEqual(
    expect.objectContaining({ change: 'Changed', path: join(work, 'Share/plain') }),
  );
});

test('nothing is replaced when the manifest cannot be saved, or saving it is cancelled', async () => {
  const { work, queue, step, errors } = await listed({});
  const before = listing(work);
  await step(() => queue.start({ rows: 'planned' }, join(work, 'gone')));
  expect(errors.map(String)).toEqual([expect.stringContaining('Share.manifest')]);
  queue.changed.listen(() => queue.status().phase === 'recording' && queue.cancel());
  expect((await step(() => queue.start({ rows: 'planned' }, work))).can.convert).toBe(true);
  expect([listing(work), errors.length]).toEqual([before, 1]);
});

test('choices that cannot be planned leave no row ready, until they are mended', async () => {
  const { queue, step } = await listed({ to: 'single', bag: true }, 'folder');
  const refused = await step(() => queue.choose({ extraOptions: { to: 'native' } }));
  expect(refused).toMatchObject({
    planFailure: { code: 'unsupported' },
    counts: { all: 0 },
    can: { convert: false, edit: true },
  });
  expect(await step(() => queue.choose({ extraOptions: {} }))).toMatchObject({
    planFailure: undefined,
    counts: { waiting: 5 },
  });
});

test('a dropped bag or manifest is verified, and stays out of the list', async () => {
  const { work, queue, step } = await listed({ to: 'single', bag: true }, 'folder');
  const bag = join(work, 'Bag');
  const { ending, counts } = await step(() => queue.start({ rows: 'planned' }));
  expect(ending).toMatchObject({ place: bag, bag: { files: 3 } });
  const dropped = async (...paths) => (await step(() => queue.add(paths))).dropped.proofs[0];
  expect((await dropped(bag)).result).toMatchObject({ differences: 0, bag: { files: 3, hasManifest: true } });

  const manifest = join(work, 'other.txt');
  fs.copyFileSync(join(bag, 'twofork-manifest.jsonl'), manifest);
  expect(await dropped(manifest)).toEqual({ path: manifest, isBag: false });
  fs.rmSync(join(bag, 'data/Share/plain'));
  expect((await dropped(join(bag, 'data'), manifest)).result.changes).toMatchObject([{ change: 'Missing' }]);
  expect((await dropped(join(bag, 'twofork-manifest.jsonl'))).result.changes[0]).toMatchObject({
    path: 'data/Share/plain',
  });
  fs.truncateSync(manifest, 200);
  expect((await dropped(join(bag, 'data'), manifest)).error.code).toBe('damaged');
  expect(queue.status().counts).toEqual(counts);
});

// A real exFAT card that is pulled, or whose command is killed, in a clean and in its undo. The card comes back
// with only what had reached it. "npm run test:power" tries every step.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, type TestContext } from 'vitest';
import { listBatches, undoBatch } from '../../main/engine/history/history';
import { dotUnderscore } from '../support/apple-bytes';
import { interposed, twofork } from '../support/cli';
import { makeImage } from '../support/mounts';
import { listing, plant, scratch, snapshot } from '../support/scratch';

const IS_FULL = process.env.MODE === 'full';
const MARK = dotUnderscore(Buffer.alloc(32), { 'com.apple.quarantine': '0083' });

class Card {
  readonly point = scratch();
  readonly before;
  private readonly pristine: string;
  private readonly image = join(scratch(), 'image');
  private readonly pulled = join(scratch(), 'image');

  constructor(context: TestContext) {
    this.pristine = makeImage(context, 'exfat', '4M');
    onTestFinished(() => this.eject());
    if (!this.insert(this.pristine)) context.skip('cannot mount exFAT here');
    plant(this.point, { a: 'data', '._a': MARK, 'd/b': 'data', '__MACOSX/d/._b': MARK });
    for (const name of listing(this.point)) utimesSync(join(this.point, name), 1e9, 1e9);
    this.before = snapshot(this.point);
  }

  private eject() {
    spawnSync('umount', [this.point]);
  }

  /** The loop device goes when the driver closes it. */
  private insert(image: string) {
    const script =
      'loop=$(losetup --find --show "$0") && mount -t exfat-fuse $loop "$1" && losetup --detach $loop';
    return spawnSync('sh', ['-c', script, image, this.point]).status === 0;
  }

  private insertCopyOf(image: string) {
    this.eject();
    rmSync(this.image, { force: true });
    execFileSync('cp', [image, this.image]);
    expect(this.insert(this.image)).toBe(true);
  }

  reset() {
    execFileSync('sync', [this.point]);
    rmSync(process.env.TWOFORK_HOME!, { recursive: true, force: true });
    this.insertCopyOf(this.pristine);
  }

  pullAt(step: number, args: string[]) {
    const run = `cp ${this.image} ${this.pulled}; umount --lazy ${this.point}`;
    twofork(args, { env: interposed({ runAt: step, run }) });
    listBatches();
    expect(listing(this.point)).toEqual([]);
    this.insertCopyOf(this.pulled);
  }
}

describe.runIf(process.platform === 'linux').each(['clean', 'undo'])('an exFAT card in %s', (command) => {
  it.for(IS_FULL ? ['pulled', 'killed'] : ['pulled'])(
    '%s at any step loses nothing',
    { timeout: 900_000 },
    async (fate, context) => {
      const card = new Card(context);
      const args = command === 'clean' ? ['clean', card.point] : ['undo'];
      const prepare = () => {
        card.reset();
        if (command === 'undo') expect(twofork(['clean', card.point]).status).toBe(0);
      };
      prepare();
      const log = join(scratch(), 'calls');
      expect(twofork(args, { env: interposed({ log }) }).status).toBe(0);
      const calls = [...readFileSync(log, 'utf8').trimEnd().split('\n').entries()];
      const onCard = calls.filter(([, call]) => /^(unlink|renameat2)/.test(call) && call.includes('/._'));
      expect(onCard.length).toBeGreaterThan(1);

      // After the last file, only the folders' times are left to set.
      const times = calls.filter(([, call]) => call.startsWith('utimensat'));
      for (const [at, call] of IS_FULL ? calls : [...onCard.slice(1, 2), ...times.slice(0, 1)]) {
        prepare();
        if (fate === 'pulled') card.pullAt(at + 1, args);
        else twofork(args, { env: interposed({ killAt: at + 1 }) });
        if (listBatches()[0]?.canUndo) expect((await undoBatch()).leftAlone, call).toEqual([]);
        expect(snapshot(card.point), call).toEqual(card.before);
      }
    },
  );
});

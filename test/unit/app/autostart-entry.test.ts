import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { autostartEntry, isSwitchedOff } from '../../../main/app/background/autostart-entry';
import { plant, scratch } from '../../support/scratch';
import { eventually } from '../../support/watching';

describe('the autostart entry', () => {
  test('gives GLib back the very arguments', async ({ skip }) => {
    if (spawnSync('gio', ['version']).error) skip('gio is not installed');
    const folder = scratch();
    const awkward = ['two words', '100% $HOME `x` "q" \'s\'', 'back\\slash', 'line\nbreak'];
    const script = 'require("fs").writeFileSync(process.argv[1], JSON.stringify(process.argv.slice(2)))';
    plant(folder, {
      'twofork.desktop': autostartEntry([process.execPath, '-e', script, join(folder, 'seen'), ...awkward]),
    });
    expect(spawnSync('gio', ['launch', join(folder, 'twofork.desktop')]).status).toBe(0);
    await eventually(() => JSON.parse(fs.readFileSync(join(folder, 'seen'), 'utf8'))).toEqual(awkward);
  });

  test('counts as off once the desktop has switched it off', () => {
    const entry = autostartEntry(['twofork']);
    expect(
      [entry, `${entry}Hidden=true\n`, `${entry}X-GNOME-Autostart-enabled=false\n`].map(isSwitchedOff),
    ).toEqual([false, true, true]);
  });
});

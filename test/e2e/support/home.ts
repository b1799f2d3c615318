// Puts into a Twofork home what an earlier run, or another job, would have.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tryClaim } from '../../../main/engine/history/claims';
import { DEFAULT_SETTINGS } from '../../../shared/ipc/settings';

export function savePresets(home: string, presets: object[]) {
  const stored = { version: 1, value: { ...DEFAULT_SETTINGS, presets } };
  writeFileSync(join(home, 'settings.json'), JSON.stringify(stored));
}

/** Holds a folder as another job would, which keeps a batch going for as long as the test needs. */
export function occupy(folder: string, home: string) {
  process.env.TWOFORK_HOME = home;
  return tryClaim({ reads: [], writes: [folder] })!;
}

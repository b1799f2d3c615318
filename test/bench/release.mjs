// The build that the part `release` is timed against.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { root } from '../../resources/scripts/project.mjs';

const RELEASE = 'fb0c56c';

/** Builds the release in `folder`, and gives its command. Undefined in a checkout without that commit. */
export function buildRelease(folder) {
  const archive = `${folder}.tar`;
  if (spawnSync('git', ['archive', '--output', archive, RELEASE], { cwd: root }).status !== 0)
    return undefined;
  fs.mkdirSync(folder);
  execFileSync('tar', ['-xf', archive, '-C', folder]);
  execFileSync(process.execPath, ['resources/scripts/build.mjs'], { cwd: folder, stdio: 'inherit' });
  return join(folder, 'dist/main/cli.cjs');
}

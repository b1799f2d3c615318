// The Library of Congress's validator of bags, for the tests. Debian lacks it, so it comes from conda-forge.
import { join } from 'node:path';
import { cache, findProgram, run, say, TO_STDERR } from './project.mjs';

const FOLDER = join(cache, 'bagit');

export const findBagit = () => findProgram(join(FOLDER, 'bin', 'bagit.py')) ?? findProgram('bagit.py');

export function ensureBagit() {
  if (findBagit() || !findProgram('micromamba')) return;
  say('fetching bagit from conda-forge…');
  const from = ['--override-channels', '--channel', 'conda-forge'];
  run('micromamba', ['create', '--yes', '--quiet', '--prefix', FOLDER, ...from, 'bagit'], {
    stdio: TO_STDERR,
  });
}

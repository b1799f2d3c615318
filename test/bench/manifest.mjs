// Manifest and verify: against sha256sum on large files, and against compare on small ones.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { at, fresh, goal, race, runSuites, time, twofork } from './measure.mjs';

const FILES = Number(process.env.FILES ?? 20_000);
const LARGE = { files: 4, megabytes: 250 };
const [node, cli] = twofork();
const command = (...args) => [node, cli, ...args];

function makeLargeFiles(folder) {
  fs.mkdirSync(folder);
  const megabyte = randomBytes(1e6);
  return Array.from({ length: LARGE.files }, (_, index) => {
    const path = join(folder, `film ${index}`);
    for (let written = 0; written < LARGE.megabytes; written++) fs.appendFileSync(path, megabyte);
    return path;
  });
}

/** Files of 2 KB, 50 to a folder. */
function makeSmallFiles(root, count) {
  for (let index = 0; index < count; index++) {
    const folder = join(root, `${Math.floor(index / 5000)}`, `folder ${Math.floor(index / 50)}`);
    if (index % 50 === 0) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, `file ${index}.txt`), Buffer.alloc(2000, `${index} `));
  }
  return root;
}

function proofs(folder) {
  const manifest = `${folder}.manifest`;
  time(command('manifest', folder, '--out', manifest));
  return {
    manifest: () => command('manifest', folder, '--out', fresh()),
    verify: () => command('verify', manifest, folder),
  };
}

runSuites({
  manifest() {
    const paths = makeLargeFiles(at('large'));
    const large = race({ sha256sum: () => ['sha256sum', ...paths], ...proofs(at('large')) }, { rounds: 3 });
    for (const name of ['manifest', 'verify'])
      goal(`${name} of 1 GB, against sha256sum`, large[name].seconds / large.sha256sum.seconds, 1.5);
    fs.rmSync(at('large'), { recursive: true });

    time(twofork(makeSmallFiles(at('small'), FILES), '--to', 'double', '--all', '--out', at('pairs')));
    const pairs = at('pairs/small');
    execFileSync('cp', ['-a', pairs, at('copy')]);
    const small = race(
      { compare: () => command('compare', pairs, at('copy')), ...proofs(pairs) },
      { rounds: 3 },
    );
    for (const name of ['manifest', 'verify'])
      goal(`${name} of ${FILES} pairs, against compare`, small[name].seconds / small.compare.seconds, 1);

    const many = race(proofs(makeSmallFiles(at('many'), 5 * FILES)), { rounds: 1 });
    for (const name of ['manifest', 'verify'])
      goal(`${name}'s memory on five times the files`, many[name].megabytes / small[name].megabytes, 1.25);
  },
});

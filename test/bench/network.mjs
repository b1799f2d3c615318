// A simulated network share: files of 6 KB, 20 to a folder, one in a hundred with a header.
// DELAYS=2 chooses the milliseconds. A longer delay gets fewer files, so that each takes about as long.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { mountSlowDisk } from '../support/slow-disk.mjs';
import { at, fresh, goal, race, ROUNDS, runSuites, twofork } from './measure.mjs';

const DELAYS = (process.env.DELAYS ?? '0.5,2,10').split(',').map(Number);
const FILES = Number(process.env.FILES ?? 6000);
const [node, cli] = twofork();
const command = (...args) => [node, cli, ...args];
const rclone = (...args) => ['rclone', '--config', '/dev/null', 'copy', ...args];

function header() {
  const bytes = Buffer.alloc(86);
  bytes.write('0005160700020000', 'hex');
  bytes.writeUInt16BE(2, 24);
  [9, 50, 32, 2, 82, 4].forEach((field, index) => bytes.writeUInt32BE(field, 26 + 4 * index));
  bytes.write('TEXTttxt', 50);
  bytes.write('fork', 82);
  return bytes;
}

function makeTree(root, files) {
  for (let index = 0; index < files; index++) {
    const folder = join(root, `${Math.floor(index / 400)}`, `folder ${Math.floor(index / 20)}`);
    if (index % 20 === 0) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, `file ${index}.txt`), Buffer.alloc(6000, `${index} `));
    if (index % 100 === 0) fs.writeFileSync(join(folder, `._file ${index}.txt`), header());
  }
  return root;
}

/** Races the contenders, and says how many requests each makes for a file. */
function raceOn(disk, files, contenders) {
  const total = () =>
    Object.entries(disk.requests()).reduce((sum, [kind, count]) => sum + (kind === 'atOnce' ? 0 : count), 0);
  const starts = [];
  const counting = Object.entries(contenders).map(([name, contender]) => [
    name,
    () => (starts.push(total()), contender()),
  ]);
  const results = race(Object.fromEntries(counting), { rounds: Math.min(3, ROUNDS) });
  starts.push(total());
  const counts = counting.map(
    ([name], at) => `${name} ${((starts[at + 1] - starts[at]) / files).toFixed(1)}`,
  );
  console.log(`  Requests a file: ${counts.join(', ')}`);
  return results;
}

/** `use` gets the share, the folder that it serves, the tree in that, and a `race` that also counts requests. */
function atEachDelay(name, filesAt2ms, use) {
  for (const delay of DELAYS) {
    const files = Math.round(filesAt2ms * Math.min(1, 2 / delay));
    console.log(`${files} files at ${delay} ms`);
    const served = at(`${name} ${delay}`);
    const local = makeTree(join(served, 'tree'), files);
    const disk = mountSlowDisk(served, `${served} mounted`, delay);
    try {
      use({ share: disk.path, served, local, race: (contenders) => raceOn(disk, files, contenders) });
    } finally {
      disk.unmount();
    }
  }
}

function memoryGoal(...runs) {
  goal('  memory', Math.max(...runs.map(({ megabytes }) => megabytes)), 300, ' MB');
}

runSuites({
  network() {
    atEachDelay('read', FILES, ({ share, local, race }) => {
      const tree = join(share, 'tree');
      const { peer, wide, convert, survey, compare, find, clean } = race({
        peer: () => rclone(tree, fresh()),
        wide: () => rclone('--transfers=32', '--checkers=32', tree, fresh()),
        convert: () => twofork(tree, '--to', 'single', '--out', fresh()),
        survey: () => command('survey', tree),
        compare: () => command('compare', tree, local),
        find: () => ['find', tree, '-name', '._*'],
        clean: () => command('clean', tree, '--dry-run'),
      });
      goal('Convert, against rclone', convert.seconds / peer.seconds, 1);
      console.log(`  against its 32 at once: ${(convert.seconds / wide.seconds).toFixed(2)}×`);
      goal('Survey, against rclone', survey.seconds / peer.seconds, 0.5);
      goal('Compare, against rclone', compare.seconds / peer.seconds, 1);
      goal("Clean's plan, against find", clean.seconds / find.seconds, 1);
      memoryGoal(convert, survey, compare, clean);
    });
  },

  'network-writes'() {
    atEachDelay('write', FILES / 3, ({ share, served, local, race }) => {
      let serial = 0;
      const newFolder = () => join(share, `new ${serial++}`);
      const newCopy = () => {
        execFileSync('cp', ['-a', local, join(served, `copy ${serial}`)]);
        return join(share, `copy ${serial++}`);
      };
      const { peer, out, replace, replaceAll } = race({
        peer: () => rclone(local, newFolder()),
        out: () => twofork(local, '--to', 'single', '--out', newFolder()),
        replace: () => twofork(newCopy(), '--to', 'single', '--replace'),
        replaceAll: () => twofork(newCopy(), '--to', 'single', '--replace', '--all'),
      });
      goal('Writing onto it, against rclone', out.seconds / peer.seconds, 1);
      goal('Replacing on it, against rclone', replace.seconds / peer.seconds, 1);
      console.log(`  with every file converted: ${(replaceAll.seconds / peer.seconds).toFixed(2)}×`);
      memoryGoal(out, replace, replaceAll);
    });
  },
});

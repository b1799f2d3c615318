// Times the built command against its peers, side by side, each as a whole process.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { at, env, fresh, goal, race, ROUNDS, runSuites, time, twofork } from './measure.mjs';
import { printProfile } from './profile.mjs';
import { buildRelease } from './release.mjs';

/** An AppleSingle file of 18 KB with a name, dates, Finder info and a resource fork of 2 KB. */
function appleSingle(name, dataLength) {
  const fork = randomBytes(2048).fill(0xff, 0, 1);
  const entries = [
    [3, Buffer.from(name)],
    [8, Buffer.from('f0000000f80000008000000080000000', 'hex')],
    [9, Buffer.concat([Buffer.from('TEXTttxt')], 32)],
    [2, fork],
  ];
  const header = Buffer.alloc(26 + 12 * 5);
  header.write('0005160000020000', 'hex');
  header.writeUInt16BE(5, 24);
  let offset = header.length;
  [...entries, [1, { length: dataLength }]].forEach(([id, { length }], index) => {
    [id, offset, length].forEach((value, field) => header.writeUInt32BE(value, 26 + 12 * index + 4 * field));
    offset += length;
  });
  return Buffer.concat([header, ...entries.map(([, bytes]) => bytes)]);
}

function makeSingles(name, count) {
  const data = randomBytes(16_000);
  for (let index = 0; index < count; index++) {
    const folder = join(at(name), `folder ${Math.floor(index / 500)}`);
    if (index % 500 === 0) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(
      join(folder, `file ${index}.as`),
      Buffer.concat([appleSingle(`file ${index}`, data.length), data]),
    );
  }
  return at(name);
}

function converted(source, to, name) {
  if (!fs.existsSync(at(name))) time(twofork(source, '--to', to, '--out', at(name)));
  return join(at(name), 'singles');
}

const singles = () => (fs.existsSync(at('singles')) ? at('singles') : makeSingles('singles', 10_000));
const pairs = () => converted(singles(), 'double', 'pairs');
const copyOf = (source) => {
  const copy = fresh();
  execFileSync('cp', ['-a', source, copy]);
  return copy;
};

const SUITES = {
  small() {
    const file = join(makeSingles('one', 1), 'folder 0/file 0.as');
    const { node, ours } = race(
      {
        node: () => [process.execPath, '-e', '0'],
        ours: () => twofork(file, '--to', 'double', '--out', fresh()),
      },
      { rounds: 8 * ROUNDS + 1 },
    );
    goal('One small file, against node -e 0', ours.seconds / node.seconds, 2);
  },

  many() {
    const native = converted(singles(), 'native', 'native');
    const results = race({
      'cp -a of the pairs': () => ['cp', '-a', pairs(), fresh()],
      'rsync -aX of the pairs': () => ['rsync', '-aX', pairs(), fresh()],
      'to pairs': () => twofork(singles(), '--to', 'double', '--out', fresh()),
      'back to AppleSingle': () => twofork(pairs(), '--to', 'single', '--out', fresh()),
      'cp -a of the native files': () => ['cp', '-a', native, fresh()],
      'to native': () => twofork(singles(), '--to', 'native', '--out', fresh()),
      'to pairs, in place': () => twofork(copyOf(singles()), '--to', 'double', '--replace'),
      'to native, in place': () => twofork(copyOf(singles()), '--to', 'native', '--replace'),
      'a bare Node loop, to pairs': () => [
        process.execPath,
        join(import.meta.dirname, 'bare-loop.mjs'),
        singles(),
        fresh(),
      ],
    });
    const [cp, rsync, toPairs, back, cpNative, toNative, pairsInPlace, nativeInPlace, bare] = Object.values(
      results,
    ).map(({ seconds }) => seconds);
    const loop =
      'for number in $(seq 0 99); do unar -q -k hidden -o "$1" "$0/folder 0/file $number.as" || exit; done';
    const unar =
      100 *
      race({ 'unar, 100 files': () => ['sh', '-c', loop, singles(), fresh()] }, { rounds: 1 })[
        'unar, 100 files'
      ].seconds;
    goal('10,000 files to pairs, against cp -a', toPairs / cp, 1.5);
    goal('  against rsync -aX', toPairs / rsync, 1);
    goal('  ahead of unar, scaled from 100 files', unar / toPairs, 100, '×', true);
    goal('Back to AppleSingle, against cp -a', back / cp, 1.5);
    goal('  against rsync -aX', back / rsync, 1);
    goal('To native, against cp -a of the result', toNative / cpNative, 1.5);
    goal('In place to pairs, against --out', pairsInPlace / toPairs, 2);
    goal('In place to native, against --out', nativeInPlace / toNative, 2);
    console.log(`The bare loop, against cp -a: ${(bare / cp).toFixed(2)}×`);
  },

  release() {
    const other = process.env.BENCH_RELEASE ?? buildRelease(at('release'));
    if (!other)
      return console.log(
        "  This checkout's history lacks the release. Set BENCH_RELEASE to the cli.cjs of another build.",
      );
    const [node] = twofork();
    for (const [title, source, to] of [
      ['To pairs', singles(), 'double'],
      ['Back to AppleSingle', pairs(), 'single'],
    ]) {
      const args = () => [source, '--to', to, '--out', fresh()];
      const [theirs, ours] = Object.values(
        race({
          'the other build': () => [node, other, 'convert', ...args()],
          'this one': () => twofork(...args()),
        }),
      );
      goal(`${title}, against the other build`, ours.seconds / theirs.seconds, 1.15);
    }
  },

  profile() {
    for (const [title, source, to] of [
      ['10,000 files to pairs', singles(), 'double'],
      ['Back to AppleSingle', pairs(), 'single'],
    ]) {
      console.log(title);
      execFileSync('sync');
      printProfile(twofork(source, '--to', to, '--out', fresh()), env, at('recording'));
    }
  },

  scale() {
    const large = makeSingles('large', 100_000);
    const run = (source) => () => twofork(source, '--to', 'double', '--out', fresh());
    const [few, many] = Object.values(
      race({ '10,000 files': run(singles()), '100,000 files': run(large) }, { rounds: Math.min(3, ROUNDS) }),
    );
    goal('100,000 files, against 10,000', many.seconds / few.seconds, 11);
    goal('  memory', many.megabytes, 300, ' MB');
    console.log(`Each 10,000 after the first: ${((many.seconds - few.seconds) / 9).toFixed(2)} s`);
  },

  huge() {
    const [file, block] = [at('huge.as'), randomBytes(2 ** 24)];
    fs.writeFileSync(file, appleSingle('huge', 2 ** 31));
    for (let written = 0; written < 2 ** 31; written += block.length) fs.appendFileSync(file, block);
    const { cp, ours } = race(
      {
        cp: () => ['cp', '--reflink=never', file, fresh()],
        ours: () => twofork(file, '--to', 'double', '--out', fresh()),
      },
      { tidy: true },
    );
    goal('One 2 GiB file, against cp --reflink=never', ours.seconds / cp.seconds, 2);
    goal('  memory', ours.megabytes, 150, ' MB');
  },
};

runSuites(SUITES);

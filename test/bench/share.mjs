// A whole share converted in place: small files, 50 to a folder, one in a hundred with a header.
import fs from 'node:fs';
import { join } from 'node:path';
import { at, goal, race, ROUNDS, runSuites, time, twofork } from './measure.mjs';

const SCALE = Number(process.env.BENCH_SCALE ?? 1);
const [SMALLER, LARGER] = [400_000 * SCALE, 2_000_000 * SCALE];

/** A `._` file with a type, a creator and a resource fork. */
function header() {
  const bytes = Buffer.alloc(82 + 400, 'x').fill(0, 0, 82);
  bytes.write('0005160700020000', 'hex');
  bytes.write('Mac OS X'.padEnd(16), 8);
  bytes.writeUInt16BE(2, 24);
  [9, 50, 32, 2, 82, 400].forEach((field, index) => bytes.writeUInt32BE(field, 26 + 4 * index));
  bytes.write('TEXTttxt', 50);
  return bytes;
}

let made = 0;

/** The larger share is the smaller one, grown. */
function growShare(files) {
  const [data, sidecar] = [Buffer.alloc(200, 'small '), header()];
  for (; made < files; made++) {
    const folder = join(at('share'), `${Math.floor(made / 5000)}`, `folder ${Math.floor(made / 50)}`);
    if (made % 50 === 0) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, `file ${made}.txt`), data);
    if (made % 100 === 0) fs.writeFileSync(join(folder, `._file ${made}.txt`), sidecar);
  }
}

const convert = (...flags) => twofork(at('share'), '--to', 'native', '--replace', ...flags);

function measure(files, rounds) {
  growShare(files);
  console.log(`${files.toLocaleString('en')} files`);
  const [node, cli] = twofork();
  let isConverted = false;
  // Every contender finds the share with its headers.
  const asBefore = (command) => () => {
    if (isConverted) time([node, cli, 'undo']);
    isConverted = false;
    return command;
  };
  const results = race(
    {
      'the real run': () => {
        const command = asBefore(convert())();
        isConverted = true;
        return command;
      },
      'getfattr -R -d': asBefore(['getfattr', '-R', '-d', at('share')]),
      '--dry-run': asBefore(convert('--dry-run')),
      '--dry-run --json': asBefore(convert('--dry-run', '--json')),
      '--dry-run --report': asBefore(convert('--dry-run', '--report', at('report.html'))),
    },
    { rounds },
  );
  const [real, getfattr, dry] = Object.values(results);
  return { real, getfattr, dry };
}

let smaller;
const measureSmaller = () => (smaller ??= measure(SMALLER, ROUNDS));

runSuites({
  share() {
    const { real, getfattr, dry } = measureSmaller();
    goal('The plan, against getfattr', dry.seconds / getfattr.seconds, 5);
    goal('  memory', dry.megabytes, 200, ' MB');
    goal('The real run, memory', real.megabytes, 250, ' MB');
  },

  millions() {
    const few = measureSmaller();
    const many = measure(LARGER, Math.min(3, ROUNDS));
    console.log(`The plan, against getfattr: ${(many.dry.seconds / many.getfattr.seconds).toFixed(2)}×`);
    for (const [title, run] of [
      ['The plan', 'dry'],
      ['The real run', 'real'],
    ]) {
      goal(`${title}, against a fifth of the files`, many[run].seconds / few[run].seconds, 5.5);
      goal('  memory', many[run].megabytes, 250, ' MB');
    }
  },
});

// Times opening an HFS image, and writing one. BENCH_SCALE=0.1 tries it at a tenth of the size.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { at, fresh, goal, race, ROUNDS, runSuites, time, twofork } from './measure.mjs';

const SCALE = Number(process.env.BENCH_SCALE ?? 1);
const FILES_IN_FOLDER = 100;
// hfsutils keeps its current volume in the home folder.
const HOME = at('hfs-home');
const hfs = (tool, ...args) => execFileSync(tool, args, { cwd: HOME, env: { ...process.env, HOME } });
const files = (count) => `${(count * SCALE).toLocaleString('en')} files`;

/** MacBinary, which is how hcopy takes both forks. Their lengths are multiples of 128. */
function macBinary(name, dataLength, resourceLength) {
  const header = Buffer.alloc(128);
  header[1] = header.write(name, 2);
  header.write('TEXTttxt', 65);
  [dataLength, resourceLength, 2.8e9, 2.9e9].forEach((value, index) =>
    header.writeUInt32BE(value, 83 + 4 * index),
  );
  header.write('\x81\x81', 122, 'latin1');
  let crc = 0;
  for (const byte of header.subarray(0, 124)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  header.writeUInt16BE(crc, 124);
  return Buffer.concat([header, randomBytes(dataLength + resourceLength)]);
}

/** It stays hfsutils' current volume until the next is made. */
function makeImage(count, dataLength, resourceLength, megabytes = 650) {
  const image = at(`${count}.img`);
  fs.mkdirSync(HOME, { recursive: true });
  fs.writeFileSync(image, '');
  fs.truncateSync(image, megabytes * 2 ** 20 * SCALE);
  hfs('hformat', '-l', 'Disc', image);
  const names = Array.from({ length: FILES_IN_FOLDER }, (_, index) => `file${index}`);
  for (const name of names) fs.writeFileSync(join(HOME, name), macBinary(name, dataLength, resourceLength));
  for (let folder = 0; folder < (count * SCALE) / FILES_IN_FOLDER; folder++) {
    hfs('hmkdir', `:folder${folder}`);
    hfs('hcopy', '-m', ...names, `:folder${folder}`);
  }
  return image;
}

const HCOPY_LOOP = `for folder in $(hls -1); do
  mkdir -p "$0/$folder"
  for file in $(hls -1 ":$folder"); do hcopy -m ":$folder:$file" "$0/$folder/$file.bin" || exit; done
done`;

const HCOPY_IN_LOOP = `truncate -s "$1" "$0" && hformat -l Disc "$0" || exit
for folder in $(seq "$2"); do
  hmkdir ":folder$folder"
  for file in "$HOME"/file*; do hcopy -m "$file" ":folder$folder" || exit; done
done`;

const toPairs = (image, out = fresh()) => twofork(image, '--open', '--to', 'double', '--out', out);

runSuites({
  disks() {
    const image = makeImage(10_000, 52 * 1024, 8 * 1024);
    time(toPairs(image, at('pairs')));
    const rounds = Math.min(3, ROUNDS);
    const { cp, ours, hcopy } = race(
      {
        cp: () => ['cp', '-a', at('pairs'), fresh()],
        ours: () => toPairs(image),
        hcopy: () => ['env', `HOME=${HOME}`, 'sh', '-c', HCOPY_LOOP, fresh()],
      },
      { rounds },
    );
    goal(`An HFS image of ${files(10_000)} to pairs, against cp -a`, ours.seconds / cp.seconds, 2);
    goal('  against a loop of hcopy', ours.seconds / hcopy.seconds, 1);
    goal('  memory', ours.megabytes, 200, ' MB');

    // A volume has at most 65,535 blocks, and each fork takes one, so 100,000 files would not fit.
    const [small, large] = [5000, 50_000].map((count) => makeImage(count, 4096, 0));
    const [few, many] = Object.values(
      race({ [files(5000)]: () => toPairs(small), [files(50_000)]: () => toPairs(large) }, { rounds }),
    );
    goal('Ten times the files', many.seconds / few.seconds, 11);
  },

  'to-hfs'() {
    time(toPairs(makeImage(10_000, 56 * 1024, 8 * 1024, 800), at('source')));
    const loop = [HCOPY_IN_LOOP, `${800 * SCALE}M`, `${(10_000 * SCALE) / FILES_IN_FOLDER}`];
    const { cp, ours, hcopy } = race(
      {
        cp: () => ['cp', '-a', at('source/Disc'), fresh()],
        ours: () => twofork(at('source/Disc'), '--to', 'hfs', '--out', fresh()),
        hcopy: () => ['env', `HOME=${HOME}`, 'sh', '-c', loop[0], fresh(), ...loop.slice(1)],
      },
      { rounds: Math.min(3, ROUNDS) },
    );
    goal(`${files(10_000)} to an HFS image, against cp -a`, ours.seconds / cp.seconds, 2);
    goal('  against a loop of hcopy', ours.seconds / hcopy.seconds, 1);
    goal('  memory', ours.megabytes, 250, ' MB');
  },
});

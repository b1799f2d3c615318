// Times a DMG against 7-Zip, and the listing of a large HFS+ image. BENCH_SCALE=0.1 tries it at a tenth of the size.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { writeDmg } from '../support/chunked-images.mjs';
import { writeHfsPlus } from '../support/hfs-plus-image.mjs';
import { at, fresh, goal, race, ROUNDS, runSuites, twofork } from './measure.mjs';

const SCALE = Number(process.env.BENCH_SCALE ?? 1);
const MEBIBYTE = 2 ** 20;
const rounds = Math.min(3, ROUNDS);
const files = (count) => `${(count * SCALE).toLocaleString('en')} files`;

/** Words from a vocabulary, which shrink to about half, as programs and documents do. */
const WORDS = Array.from({ length: 2000 }, (_, index) => randomBytes(2 + (index % 7)));
const TEXT = Buffer.concat(
  Array.from({ length: MEBIBYTE }, () => WORDS[Math.floor(Math.random() * WORDS.length)]),
);

function content(length) {
  const start = Math.floor(Math.random() * (TEXT.length - length));
  return TEXT.subarray(start, start + length);
}

/** A hundred files to a folder. `forksOf(index)` gives each one's forks. */
function makeVolume(name, count, forksOf, options) {
  const items = Array.from({ length: count * SCALE }, (_, index) => ({
    path: [`folder${Math.floor(index / 100)}`, `file${index % 100}`],
    codes: 'TEXTttxt',
    ...forksOf(index),
  }));
  const fd = fs.openSync(at(name), 'w');
  fs.ftruncateSync(
    fd,
    writeHfsPlus(items, (offset, bytes) => fs.writeSync(fd, bytes, 0, bytes.length, offset), options),
  );
  fs.closeSync(fd);
  return at(name);
}

/** In chunks of 1 MiB, as hdiutil writes them. */
function makeDmg(count, forksOf) {
  const [volume, dmg] = [makeVolume('volume', count, forksOf), at(`${count}.dmg`)];
  const [source, target] = [fs.openSync(volume), fs.openSync(dmg, 'w')];
  function* chunks() {
    const chunk = Buffer.alloc(MEBIBYTE);
    for (let length; (length = fs.readSync(source, chunk)) > 0;) yield chunk.subarray(0, length);
  }
  writeDmg(
    chunks(),
    () => 'zlib',
    (bytes) => fs.writeSync(target, bytes),
  );
  [source, target].forEach((fd) => fs.closeSync(fd));
  fs.rmSync(volume);
  return dmg;
}

/** Nine files in ten are small, and one in ten has a resource fork. They come to 65 KB each. */
const mixedForks = (index) => ({
  data: () => content(index % 10 === 0 ? 460_000 : 4000 + ((index * 7919) % 32_000)),
  fork: index % 10 === 5 ? () => content(10_000) : '',
});

const toPairs = (image) => twofork(image, '--open', '--to', 'double', '--out', fresh());

runSuites({
  dmg() {
    const [small, image] = [1000, 10_000].map((count) => makeDmg(count, mixedForks));
    const { sevenZip, ours, tenth } = race(
      {
        sevenZip: () => ['7zz', 'x', `-o${fresh()}`, image],
        ours: () => toPairs(image),
        tenth: () => toPairs(small),
      },
      { rounds },
    );
    goal(`A zlib DMG of ${files(10_000)} to pairs, against 7zz x`, ours.seconds / sevenZip.seconds, 1.5);
    goal('  memory', ours.megabytes, 250, ' MB');
    goal('Ten times the files', ours.seconds / tenth.seconds, 11);
  },

  /** The images are sparse files, so they take little room. */
  'hfs-plus'() {
    const dryRun = (count) => {
      const image = makeVolume(`${count}.img`, count, () => ({ data: Math.floor(20e9 / count) }));
      return () => [...toPairs(image), '--dry-run', '--json'];
    };
    const [few, many] = [dryRun(10_000), dryRun(100_000)];
    // Its output ends at the first row, and the command stops there.
    const firstRow = () => ['sh', '-c', '"$@" | head -n 1', 'sh', ...few()];
    const times = race({ 'first row': firstRow, [files(10_000)]: few, [files(100_000)]: many }, { rounds });
    const [first, all, tenfold] = Object.values(times);
    goal(`The first row of a 20 GB HFS+ image of ${files(10_000)}`, first.seconds * 1000, 2000, ' ms');
    goal('Ten times the files', tenfold.seconds / all.seconds, 11);
  },
});

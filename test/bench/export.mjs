// Times export against converting to pairs, and against ImageMagick. BENCH_SCALE=0.1 tries it at a tenth of the size.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { at, fresh, goal, race, ROUNDS, runSuites, twofork } from './measure.mjs';

const SCALE = Number(process.env.BENCH_SCALE ?? 1);
const rounds = Math.min(3, ROUNDS);
const exporting = (source) => [...twofork().slice(0, 2), 'export', source, '--out', fresh()];

function folder(path) {
  fs.mkdirSync(path, { recursive: true });
  return path;
}

/** With a name, Finder info, a resource fork that holds one resource of 2 KB, and the data. */
function appleSingle(name, codes, data) {
  const forkHeader = Buffer.from('00000100000009040000080400000032', 'hex');
  const map = Buffer.from(
    '001c0032 0000 4d505352 0000000a 03edffff 00000000 00000000'.replaceAll(' ', ''),
    'hex',
  );
  const resource = Buffer.concat([Buffer.from('00000800', 'hex'), randomBytes(2048)]);
  const fork = Buffer.concat([forkHeader, Buffer.alloc(240), resource, forkHeader, Buffer.alloc(8), map]);
  const entries = [
    [3, Buffer.from(name)],
    [9, Buffer.concat([Buffer.from(codes)], 32)],
    [2, fork],
    [1, data],
  ];
  const header = Buffer.alloc(26 + 12 * entries.length);
  header.write('0005160000020000', 'hex');
  header.writeUInt16BE(entries.length, 24);
  let offset = header.length;
  entries.forEach(([id, { length }], index) => {
    [id, offset, length].forEach((value, field) => header.writeUInt32BE(value, 26 + 12 * index + 4 * field));
    offset += length;
  });
  return Buffer.concat([header, ...entries.map(([, bytes]) => bytes)]);
}

/** Of 16 KB each. Half are texts in Mac OS Roman, which have to be recoded. */
function makeDocuments(count) {
  const line = '\xd2The caf\x8e opens at nine,\xd3 she said, and went to look for the key.\r';
  const kinds = [
    ['TEXTttxt', Buffer.alloc(16_000, line, 'latin1')],
    ['WDBNMSWD', Buffer.concat([Buffer.from('fe370023', 'hex'), randomBytes(16_000)])],
  ];
  for (let index = 0; index < count; index++) {
    const parent = folder(join(at('documents'), `folder ${Math.floor(index / 500)}`));
    fs.writeFileSync(join(parent, `file ${index}.as`), appleSingle(`file ${index}`, ...kinds[index % 2]));
  }
  return at('documents');
}

/** A compact Mac's screen each: half are drawings in 256 colours, and half are like photographs, in millions. */
function makePictures(count) {
  const models = Array.from({ length: 10 }, (_, index) => {
    const drawing = ['-blur', '0x4', '+dither', '-colors', '200', '-type', 'Palette'];
    const source = ['-seed', `${index}`, '-size', '512x342', 'plasma:', '-depth', '8'];
    return execFileSync('convert', [...source, ...(index % 2 ? drawing : ['-blur', '0x1']), 'pict:-']);
  });
  return Array.from({ length: count }, (_, index) => {
    const path = join(folder(at('pictures')), `${index}.pict`);
    fs.writeFileSync(path, models[index % models.length]);
    return path;
  });
}

runSuites({
  'export-documents'() {
    const count = 10_000 * SCALE;
    const documents = makeDocuments(count);
    const { pairs, copies } = race(
      {
        pairs: () => twofork(documents, '--to', 'double', '--out', fresh()),
        copies: () => exporting(documents),
      },
      { rounds },
    );
    goal(
      `Exporting ${count} small documents, against converting to pairs`,
      copies.seconds / pairs.seconds,
      1.5,
    );
    goal('  memory', copies.megabytes, 300, ' MB');
  },

  'export-pictures'() {
    const paths = makePictures(1000 * SCALE);
    const { mogrify, ours } = race(
      {
        mogrify: () => ['mogrify', '-path', folder(fresh()), '-format', 'png', ...paths],
        ours: () => exporting(at('pictures')),
      },
      { rounds, tidy: true },
    );
    goal(`Exporting ${paths.length} bitmap PICTs, against mogrify`, ours.seconds / mogrify.seconds, 1);
    goal('  memory', ours.megabytes, 300, ' MB');
  },
});

// The floor for Node: the system calls of a conversion to pairs, on two threads, with no decoding and no journal.
import fs from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const HEADER_LENGTH = 2200;

function split(source, output, name, [original, back]) {
  const input = fs.openSync(`${source}/${name}`, 'r');
  const size = fs.readSync(input, original, 0, fs.fstatSync(input).size, 0);
  fs.closeSync(input);
  for (const [prefix, start, end] of [
    ['', HEADER_LENGTH, size],
    ['._', 0, HEADER_LENGTH],
  ]) {
    const temporary = `${output}/${prefix}${name}.tmp`;
    const written = fs.openSync(temporary, 'wx');
    fs.writeSync(written, original, start, end - start);
    fs.futimesSync(written, 1e9, 1e9);
    fs.closeSync(written);
    const reread = fs.openSync(temporary, 'r');
    const length = fs.readSync(reread, back, 0, fs.fstatSync(reread).size, 0);
    fs.closeSync(reread);
    if (original.compare(back, 0, length, start, end) !== 0) throw new Error(`${temporary} differs`);
    fs.renameSync(temporary, `${output}/${prefix}${name}`);
  }
}

if (isMainThread) {
  const [source, output] = process.argv.slice(2);
  for (const half of [0, 1]) {
    const folders = fs.readdirSync(source).filter((_, index) => index % 2 === half);
    new Worker(import.meta.filename, { workerData: { source, output, folders } });
  }
} else {
  const buffers = [Buffer.alloc(65_536), Buffer.alloc(65_536)];
  for (const folder of workerData.folders) {
    const [source, output] = [`${workerData.source}/${folder}`, `${workerData.output}/${folder}`];
    fs.mkdirSync(output, { recursive: true });
    for (const name of fs.readdirSync(source)) split(source, output, name, buffers);
  }
}

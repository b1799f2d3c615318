// The floor for Node: the file calls of a conversion to pairs, on two threads. It decodes, names and records nothing.
import fs from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const HEADER_LENGTH = 2200;
const [original, back] = [0, 1].map(() => Buffer.alloc(65_536).subarray(3056));

function read(path, most) {
  const input = fs.openSync(path, 'r');
  const size = fs.readSync(input, original, 0, Math.min(most, fs.fstatSync(input).size), 0);
  fs.closeSync(input);
  return size;
}

function write(path, start, end) {
  const temporary = `${path}.tmp`;
  const output = fs.openSync(temporary, 'wx+');
  fs.writeSync(output, original, start, end - start);
  fs.futimesSync(output, 1e9, 1e9);
  const length = fs.readSync(output, back, 0, fs.fstatSync(output).size, 0);
  fs.closeSync(output);
  if (original.compare(back, 0, length, start, end) !== 0) throw new Error(`${temporary} differs`);
  fs.renameSync(temporary, path);
}

function convertHalf({ source, output, half }) {
  const folders = fs.readdirSync(source).filter((_, index) => index % 2 === half);
  const files = folders.flatMap((folder) =>
    fs.readdirSync(`${source}/${folder}`).map((name) => [folder, name]),
  );
  for (const [folder, name] of files) read(`${source}/${folder}/${name}`, 4096);
  for (const folder of folders) fs.mkdirSync(`${output}/${folder}`, { recursive: true });
  for (const [folder, name] of files) {
    const size = read(`${source}/${folder}/${name}`, original.length);
    write(`${output}/${folder}/._${name}`, 0, HEADER_LENGTH);
    write(`${output}/${folder}/${name}`, HEADER_LENGTH, size);
    fs.lstatSync(`${source}/${folder}/${name}`);
  }
}

if (isMainThread) {
  const [source, output] = process.argv.slice(2);
  new Worker(import.meta.filename, { workerData: { source, output, half: 1 } });
  convertHalf({ source, output, half: 0 });
} else convertHalf(workerData);

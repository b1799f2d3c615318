// Measures watch folders: node test/bench/watch.mjs [--idle SECONDS] [--flat]
// Linux only, as CPU time is read from /proc. With a display, the app's idle cost is measured too.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import { installedElectron } from '../../resources/scripts/electron-runtime.mjs';
import { manifest, root } from '../../resources/scripts/project.mjs';

const DROPPED = 10_000;
const WATCHED = 50_000;
const PER_FOLDER = 100;
const LONE_FILES = 10;
const DEADLINE_MS = 600_000;

const { values: flags } = parseArgs({
  options: {
    // Long enough to hold one periodic rescan.
    idle: { type: 'string', default: '320' },
    // All files in one folder, which is the harder case.
    flat: { type: 'boolean', default: false },
  },
});
const work = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'twofork-bench-')));
const children = [];

function appleSingle(size) {
  const words = [0x00051600, 0x00020000, 0, 0, 0, 0];
  const table = [2, 50, size / 2, 1, 50 + size / 2, size / 2];
  const bytes = Buffer.alloc(50 + size, 'twofork');
  words.forEach((word, index) => bytes.writeUInt32BE(word, 4 * index));
  bytes.writeUInt16BE(2, 24);
  table.forEach((word, index) => bytes.writeUInt32BE(word, 26 + 4 * index));
  return bytes;
}

function fill(folder, count, size) {
  const bytes = appleSingle(size);
  for (let index = 0; index < count; index++) {
    const parent = flags.flat ? folder : join(folder, `Folder ${Math.floor(index / PER_FOLDER)}`);
    if (index % PER_FOLDER === 0) fs.mkdirSync(parent, { recursive: true });
    fs.writeFileSync(join(parent, `File ${index}.as`), bytes);
  }
}

async function until(condition, what) {
  const deadline = performance.now() + DEADLINE_MS;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(10);
  }
}

function start(program, args, home, stdio) {
  const child = spawn(program, args, { env: { ...process.env, TWOFORK_HOME: home }, stdio });
  children.push(child);
  return child;
}

async function watch({ inbox, out, home }, ...more) {
  const args = [
    join(root, manifest.bin.twofork),
    'watch',
    inbox,
    '--to',
    'double',
    '--out',
    out,
    '--json',
    ...more,
  ];
  const run = { child: start(process.execPath, args, home, 'pipe'), files: [], batches: 0 };
  createInterface({ input: run.child.stdout }).on('line', (line) => {
    const event = JSON.parse(line);
    if (event.type === 'summary') run.batches++;
    else if (event.kind === 'file') run.files.push(event);
  });
  await once(run.child.stderr, 'data');
  return run;
}

function place(name) {
  const [inbox, out, home] = ['in', 'out', 'home'].map((part) => join(work, name, part));
  fs.mkdirSync(inbox, { recursive: true });
  return { inbox, out, home };
}

function report(what, figure, isMet = true) {
  console.log(`${what.padEnd(46)}${figure}${isMet ? '' : '   MISSED'}`);
  if (!isMet) process.exitCode = 1;
}

const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(2)} s`;

async function measureLoneFiles(what, run, { inbox }) {
  const times = [];
  for (let index = 0; index < LONE_FILES; index++) {
    const before = run.files.length;
    const started = performance.now();
    fs.writeFileSync(join(inbox, `Lone ${index}.as`), appleSingle(18_000));
    await until(() => run.files.length > before, 'a lone file');
    times.push(performance.now() - started);
    if (run.files[before].status !== 'converted') throw new Error('A lone file was not converted');
    await sleep(500);
  }
  times.sort((a, b) => a - b);
  report(
    what,
    `median ${seconds(times[LONE_FILES / 2])}, worst ${seconds(times.at(-1))}`,
    times.at(-1) < 2000,
  );
}

async function measureDrop() {
  const at = place('drop');
  const staged = join(work, 'staged');
  fill(staged, DROPPED, 18_000);
  const run = await watch(at);
  await measureLoneFiles('A lone file, empty folder', run, at);
  Object.assign(run, { files: [], batches: 0 });

  const started = performance.now();
  await promisify(execFile)('cp', ['-r', staged, at.inbox]);
  const copied = performance.now() - started;
  await until(() => run.files.length >= DROPPED, 'the dropped files');
  const done = performance.now() - started;
  // Time for a second conversion to show itself.
  await sleep(3000);
  const sources = new Set(
    run.files.filter(({ status }) => status === 'converted').map(({ source }) => source),
  );
  const outputs = fs
    .readdirSync(join(at.out, 'staged'), { recursive: true })
    .filter((name) => name.includes('File'));
  const isExact = run.files.length === DROPPED && sources.size === DROPPED && outputs.length === 2 * DROPPED;
  report(
    `${DROPPED} files of 18 KB, dropped by cp -r`,
    `${seconds(done)} (cp ${seconds(copied)}), batches: ${run.batches}`,
  );
  report(
    '  conversions, distinct sources, pairs',
    `${run.files.length}, ${sources.size}, ${outputs.length / 2}`,
    isExact,
  );
  run.child.kill();
}

function family(pid) {
  const listed = fs
    .readdirSync(`/proc/${pid}/task`)
    .flatMap((task) => fs.readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' '));
  return [pid, ...listed.filter(Boolean).flatMap(family)];
}

const TICKS_PER_SECOND = Number(execFileSync('getconf', ['CLK_TCK']));

function cpuSeconds(pid) {
  const fields = family(pid).map((each) =>
    fs.readFileSync(`/proc/${each}/stat`, 'utf8').split(') ')[1].split(' '),
  );
  return fields.reduce((sum, field) => sum + Number(field[11]) + Number(field[12]), 0) / TICKS_PER_SECOND;
}

function startApp({ inbox, out, home }) {
  const electron = process.env.DISPLAY && installedElectron();
  if (!electron) return undefined;
  const rule = {
    id: 'bench',
    enabled: true,
    folder: inbox,
    destination: { mode: 'folder', path: out },
    options: { to: 'double' },
  };
  fs.writeFileSync(join(home, 'watch-rules.json'), JSON.stringify({ version: 1, value: [rule] }));
  const sandbox = process.getuid() === 0 ? ['--no-sandbox'] : [];
  return start(electron.executable, [root, '--hidden', ...sandbox], home, 'ignore');
}

async function measureIdle() {
  const at = place('idle');
  fill(at.inbox, WATCHED, 1000);
  const first = await watch(at);
  await until(() => first.files.length >= WATCHED, 'the first conversion');
  await sleep(3000);
  await measureLoneFiles(`A lone file, ${WATCHED} files watched`, first, at);
  first.child.kill();
  await once(first.child, 'exit');

  // Each gets its own copy of the finished work, so that they can idle side by side.
  const withOwnHome = (name) => {
    const home = join(work, name);
    fs.cpSync(join(at.home, 'watch'), join(home, 'watch'), { recursive: true });
    return { ...at, home };
  };
  const started = performance.now();
  const events = await watch(withOwnHome('events'));
  report(`Start with ${WATCHED} finished files`, seconds(performance.now() - started));
  const polling = await watch(withOwnHome('polling'), '--poll');
  const app = startApp(withOwnHome('app'));
  const idlers = Object.entries({
    events: events.child,
    polling: polling.child,
    ...(app && { 'whole app': app }),
  });
  await sleep(20_000);
  const before = idlers.map(([, { pid }]) => cpuSeconds(pid));
  await sleep(1000 * Number(flags.idle));
  idlers.forEach(([name, { pid }], index) => {
    const percent = (100 * (cpuSeconds(pid) - before[index])) / Number(flags.idle);
    const [, kilobytes] = /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'));
    report(
      `Idle for ${flags.idle} s, ${name}`,
      `${percent.toFixed(2)}% of a core, ${Math.round(kilobytes / 1000)} MB`,
      percent < 1,
    );
  });
  const repeated = events.files.length + polling.files.length;
  report('  files taken up again', String(repeated), repeated === 0);
}

try {
  execFileSync(process.execPath, [join(root, 'resources/scripts/build.mjs')], { stdio: 'inherit' });
  const layout = flags.flat ? 'one folder' : `${PER_FOLDER} files a folder`;
  console.log(
    `${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Node ${process.versions.node}, ${layout}`,
  );
  await measureDrop();
  await measureIdle();
} finally {
  const running = children.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null);
  await Promise.all(running.map((child) => (child.kill(), once(child, 'exit'))));
  fs.rmSync(work, { recursive: true, force: true });
}

// The window's start-up time, how soon it lists a share, and how it behaves while it converts many files.
// Usage: node test/bench/window.mjs [MAC_FILES] [SHARE_FILES] [RESOURCES]; 0 leaves that part out. Exits with 1 when a figure misses its limit.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runWithDisplay } from '../../resources/scripts/display.mjs';
import { ensureElectron } from '../../resources/scripts/electron-runtime.mjs';
import { ensureBuild } from '../../resources/scripts/prepare-checkout.mjs';
import { manifest, root } from '../../resources/scripts/project.mjs';

const STARTS = 5;
const FILES_PER_FOLDER = 1000;
const MAX_START_MS = 1500;
const MAX_TASK_MS = 100;
const SHARE_FILES_PER_FOLDER = 50;
const SHARE_ROUNDS = 3;
const MAX_FIRST_ROWS_MS = 1000;
const MAX_LISTING_RATIO = 1.5;

if (process.platform === 'linux' && !process.env.DISPLAY) process.exit(runWithDisplay(process.argv.slice(1)));
ensureBuild('all');
const { withAttachedApp } = await import('../e2e/support/attach.mjs');
const runtime = ensureElectron();
const count = Number(process.argv[2] ?? 100_000);
const shareCount = Number(process.argv[3] ?? 200_000);
const resourceCount = Number(process.argv[4] ?? 3000);
const work = fs.mkdtempSync(join(tmpdir(), 'twofork-bench-'));

const quantile = (values, share) =>
  [...values].sort((a, b) => a - b)[Math.floor((values.length - 1) * share)];

function withApp(use) {
  const env = { ...process.env, TWOFORK_HOME: join(work, 'home') };
  const startedAt = Date.now();
  return withAttachedApp(runtime.executable, [root], { env }, async (page) => {
    page.setDefaultTimeout(30 * 60_000);
    await page.getByText('Try the sample files').waitFor();
    return use(page, startedAt);
  });
}

/** The page is blank until the first screen is mounted, so its first paint with content is that screen. */
async function startUpTime(page, startedAt) {
  const painted = await page.waitForFunction(() => {
    const [paint] = performance.getEntriesByName('first-contentful-paint');
    return paint && performance.timeOrigin + paint.startTime;
  });
  return (await painted.jsonValue()) - startedAt;
}

function makeFiles() {
  const sample = fs.readFileSync(join(root, 'resources', 'samples', 'Tuning Fork.as'));
  const nameAt = sample.indexOf('Tuning Fork');
  for (let index = 0; index < count; index++) {
    const folder = join(work, 'in', `Folder ${Math.floor(index / FILES_PER_FOLDER)}`);
    if (index % FILES_PER_FOLDER === 0) fs.mkdirSync(folder, { recursive: true });
    const name = `File ${String(index).padStart(6, '0')}`;
    sample.write(name, nameAt, 11);
    fs.writeFileSync(join(folder, `${name}.as`), sample);
  }
  return join(work, 'in');
}

/** Small files, of which one in a hundred has a header. */
function makeShare() {
  const header = fs.readFileSync(join(root, 'resources', 'samples', '._Sunset.png'));
  for (let index = 0; index < shareCount; index++) {
    const number = Math.floor(index / SHARE_FILES_PER_FOLDER);
    const folder = join(work, 'share', `Group ${Math.floor(number / 100)}`, `Folder ${number}`);
    if (index % SHARE_FILES_PER_FOLDER === 0) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, `file ${index}.txt`), `Small file number ${index}\n`);
    if (index % 100 === 0) fs.writeFileSync(join(folder, `._file ${index}.txt`), header);
  }
  return join(work, 'share');
}

/** The plan that the window's default choices make. */
function timeCommand(share) {
  const args = [join(root, manifest.bin.twofork), 'convert', share, '--to', 'double', '--dry-run'];
  const env = { ...process.env, TWOFORK_HOME: join(work, 'home') };
  const start = performance.now();
  const { status } = spawnSync(process.execPath, args, { env, stdio: 'ignore' });
  if (status !== 0) throw new Error(`The command exited with ${status}`);
  return performance.now() - start;
}

/** Runs in the page. The first rows count once a Mac file's row is among them. */
async function timeListing(path) {
  const start = performance.now();
  const until = async (isDone) => {
    while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 20));
    return performance.now() - start;
  };
  void globalThis.twofork.invoke('queue:add', [path]);
  const text = (selector) => document.querySelector(selector)?.textContent ?? '';
  return {
    firstRows: await until(() => text('[role=tree]').includes('.txt')),
    listed: await until(() => text('footer [role=status]').includes(' ready')),
  };
}

async function measureShare(share) {
  const rounds = [];
  while (rounds.length < SHARE_ROUNDS) {
    const command = timeCommand(share);
    rounds.push({ command, ...(await withApp((page) => page.evaluate(timeListing, share))) });
  }
  const [command, firstRows, listed] = ['command', 'firstRows', 'listed'].map((figure) =>
    quantile(
      rounds.map((round) => round[figure]),
      0.5,
    ),
  );
  const ratio = listed / command;
  console.log(`A share of ${shareCount.toLocaleString('en')} files (median of ${SHARE_ROUNDS})`);
  console.log(`First rows: ${firstRows.toFixed(0)} ms (limit ${MAX_FIRST_ROWS_MS})`);
  console.log(
    `All listed: ${listed.toFixed(0)} ms, ${ratio.toFixed(2)}× the command's plan (limit ${MAX_LISTING_RATIO})`,
  );
  const longestTask = await withApp(async (page) => {
    await page.evaluate(timeListing, share);
    const showAll = () => page.getByText('Show all files').click();
    return measurePhase(page, 'Showing all, scrolling', showAll, '', 300);
  });
  return firstRows <= MAX_FIRST_ROWS_MS && ratio <= MAX_LISTING_RATIO && longestTask <= MAX_TASK_MS;
}

/** Runs in the page. Scrolls as a fast wheel does, until the status line matches. */
async function watchUntil(pattern, minimumFrames, scrolled) {
  const tasks = [0];
  const frames = [];
  const observer = new PerformanceObserver((list) =>
    tasks.push(...list.getEntries().map((task) => task.duration)),
  );
  observer.observe({ type: 'longtask' });
  const start = performance.now();
  const isFinished = () =>
    new RegExp(pattern).test(document.querySelector('footer [role=status]')?.textContent);
  for (let last = start; frames.length < minimumFrames || !isFinished();) {
    await new Promise(requestAnimationFrame);
    document.querySelector(scrolled)?.scrollBy(0, 40);
    frames.push(performance.now() - last);
    last = performance.now();
  }
  observer.disconnect();
  return { seconds: (performance.now() - start) / 1000, longestTask: Math.max(...tasks), frames };
}

async function measurePhase(page, name, act, pattern, minimumFrames = 1, scrolled = '[role=tree]') {
  const [figures] = await Promise.all([
    page.evaluate(`(${watchUntil})(${JSON.stringify(pattern)}, ${minimumFrames}, '${scrolled}')`),
    act(),
  ]);
  const { seconds, longestTask, frames } = figures;
  const task = longestTask > 0 ? `${longestTask} ms` : 'under 50 ms';
  const gaps = [0.5, 0.95].map((share) => quantile(frames, share).toFixed(0));
  console.log(
    `${name}: ${seconds.toFixed(1)} s; longest task ${task}; frame ${gaps[0]} ms (median), ${gaps[1]} ms (95%)`,
  );
  return longestTask;
}

async function measureBatch(page, folder) {
  console.log(`${count.toLocaleString('en')} Mac files`);
  const phase = (...args) => measurePhase(page, ...args);
  const add = () => page.evaluate((path) => globalThis.twofork.invoke('queue:add', [path]), folder);
  return Math.max(
    await phase('Planning, scrolling', add, ' ready$'),
    await phase('Converting, scrolling', () => page.locator('footer .main').click(), ' done$'),
    await phase('Scrolling alone', () => {}, '', 300),
  );
}

/** A bare resource fork of one-bit pictures, each of 48×56 pixels. */
function makePictures() {
  const words = (...values) => Buffer.from(values.flatMap((value) => [value >> 8, value]));
  const longs = (...values) => words(...values.flatMap((value) => [value >>> 16, value & 0xffff]));
  const frame = [0, 0, 56, 48];
  const ids = Array.from({ length: resourceCount }, (_, id) => id);
  const pictures = ids.map((id) => {
    const head = [words(0, ...frame, 0x1101), Buffer.of(0x90), words(6, ...frame, ...frame, ...frame, 0)];
    const picture = Buffer.concat([...head, Buffer.alloc(56 * 6, `Picture ${id}`), Buffer.of(0xff)]);
    return Buffer.concat([longs(picture.length), picture]);
  });
  const references = ids.map((id) => Buffer.concat([words(id, 0xffff), longs(id * pictures[0].length, 0)]));
  const types = Buffer.concat([words(0), Buffer.from('PICT'), words(resourceCount - 1, 10), ...references]);
  const [data, mapLength] = [Buffer.concat(pictures), 28 + types.length];
  const header = longs(256, 256 + data.length, data.length, mapLength);
  const map = [header, Buffer.alloc(8), words(28, mapLength), types];
  const path = join(work, 'Pictures.rsrc');
  fs.writeFileSync(path, Buffer.concat([header, Buffer.alloc(240), data, ...map]));
  return path;
}

async function measureThumbnails(page) {
  console.log(`A fork of ${resourceCount.toLocaleString('en')} pictures`);
  await page.evaluate((path) => globalThis.twofork.invoke('queue:add', [path]), makePictures());
  await page.getByLabel('Show', { exact: true }).selectOption('all');
  const row = page.getByRole('treeitem');
  await row.waitFor();
  const open = async () => {
    const start = performance.now();
    await row.click();
    await page.locator('[role=tab]:text-is("Resources")').click();
    await page.locator('img[alt="PICT 8"]').waitFor();
    console.log(`Selecting it to its first thumbnails: ${(performance.now() - start).toFixed(0)} ms`);
  };
  return Math.max(
    await measurePhase(page, 'Opening', open, '', 120),
    await measurePhase(page, 'Scrolling thumbnails', () => {}, '', 600, '[role=tabpanel]'),
  );
}

try {
  const starts = [];
  while (starts.length < STARTS) starts.push(await withApp(startUpTime));
  const start = quantile(starts, 0.5);
  console.log(`Electron ${runtime.version}`);
  console.log(`Start to first screen: ${start.toFixed(0)} ms (median of ${STARTS}; limit ${MAX_START_MS})`);
  const isShareWell = shareCount === 0 || (await measureShare(makeShare()));
  const folder = makeFiles();
  const longestTask = count === 0 ? 0 : await withApp((page) => measureBatch(page, folder));
  const longestInPane = resourceCount === 0 ? 0 : await withApp(measureThumbnails);
  const isSmooth = Math.max(longestTask, longestInPane) <= MAX_TASK_MS;
  process.exitCode = start <= MAX_START_MS && isShareWell && isSmooth ? 0 : 1;
} finally {
  fs.rmSync(work, { recursive: true, force: true, maxRetries: 5 });
}

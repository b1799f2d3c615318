// A test that this system cannot run, or that starts a program which it lacks, is skipped and says why.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterEach, beforeEach, type TestContext } from 'vitest';
import { reasonToSkip, TEST_PROGRAMS } from '../../resources/scripts/test-programs.mjs';
import { reasonAgainstNames, reasonToSkipOn } from './portability';

let running: TestContext | undefined;

/** Skips the test that is running, if there is a reason. */
export function skipFor(reason: string | undefined | false): void {
  if (reason) running?.skip(reason);
}

/** For a test that is about to make these files. */
export function skipUnlessNamesFit(paths: string[]): void {
  skipFor(reasonAgainstNames(process.platform, paths));
}

let hasStreams: boolean | undefined;

/** Wine takes a stream's path for another file's. */
export function skipWithoutStreams(): void {
  if (process.platform !== 'win32') return;
  if (hasStreams === undefined) {
    const folder = fs.mkdtempSync(join(tmpdir(), 'twofork-probe-'));
    fs.writeFileSync(join(folder, 'file:stream'), '');
    hasStreams = fs.readdirSync(folder).includes('file');
    fs.rmSync(folder, { recursive: true });
  }
  skipFor(!hasStreams && 'needs a disk with streams');
}

/** So that no test has to ask for its programs before it starts them. */
function checkProgramsAtStart() {
  for (const name of ['execFileSync', 'spawnSync'] as const) {
    const start: (...args: any[]) => any = childProcess[name];
    childProcess[name] = (program: string, ...rest: unknown[]) => {
      if (running && TEST_PROGRAMS.includes(basename(program))) skipFor(reasonToSkip(program));
      return start(program, ...rest);
    };
  }
}

/** Windows lets only an administrator or a developer make one, and Wine makes none. */
function skipAtLinks() {
  const link = fs.symlinkSync;
  fs.symlinkSync = (...args) => {
    skipFor('needs symbolic links');
    link(...args);
  };
}

checkProgramsAtStart();
if (process.platform === 'win32') skipAtLinks();
syncBuiltinESMExports();

/** For each test file. */
export function skipWhatCannotRun(): void {
  beforeEach((context) => {
    running = context;
    skipFor(reasonToSkipOn(process.platform, context.task.file.filepath, context.task.fullTestName));
  });
  afterEach(() => void (running = undefined));
}

// What keeps a short run short: saved bytecode and plain writes.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI } from '../../support/cli';
import { listing, plant, scratch } from '../../support/scratch';
import { numbered } from '../../support/trees';

const singles = (count: number) => plant(scratch(), numbered(count));

/** Prints whether V8 took the saved bytecode. */
const SPY = `
  const vm = require('node:vm');
  const scripts = [];
  vm.Script = class extends vm.Script { constructor(...args) { super(...args); scripts.push(this); } };
  process.on('exit', () => require('node:fs').writeSync(2, JSON.stringify({
    usedBytecode: scripts[0].cachedDataRejected === false,
  })));`;

/** The command as a package installs it: with no bytecode. */
function install() {
  const root = plant(scratch(), { 'spy.cjs': SPY });
  const folder = join(root, 'dist/main');
  mkdirSync(folder, { recursive: true });
  cpSync(dirname(CLI), folder, { recursive: true, filter: (path) => !path.endsWith('.bytecode') });
  symlinkSync(join(dirname(CLI), '../../node_modules'), join(root, 'node_modules'));
  const convert = (count = 1, ...nodeFlags: string[]) => {
    const command = [
      join(folder, 'cli.cjs'),
      'convert',
      singles(count),
      '--to',
      'double',
      '--out',
      scratch(),
    ];
    const run = spawnSync(process.execPath, [...nodeFlags, '-r', join(root, 'spy.cjs'), ...command], {
      encoding: 'utf8',
    });
    expect(run.status).toBe(0);
    return { stdout: run.stdout, ...JSON.parse(run.stderr.slice(run.stderr.lastIndexOf('{"usedBytecode'))) };
  };
  const saved = () =>
    readdirSync(folder)
      .filter((name) => name.includes('.bytecode'))
      .map((name) => join(folder, name));
  return { folder, convert, saved };
}

describe('saved bytecode', () => {
  it('is written by the first conversion, and used by the next', () => {
    const { convert, saved } = install();
    expect(convert().usedBytecode).toBe(false);
    const { ino } = statSync(saved()[0]!);
    expect(convert().usedBytecode).toBe(true);
    expect(saved().map((path) => statSync(path).ino)).toEqual([ino]);
  });

  it('is never run in place of other source of the same length', () => {
    const { folder, convert } = install();
    convert();
    const core = join(folder, 'core.cjs');
    writeFileSync(
      core,
      readFileSync(core, 'utf8').replaceAll('converted and verified', 'CONVERTED AND VERIFIED'),
    );
    expect(convert().stdout).toContain('CONVERTED AND VERIFIED');
    expect(convert()).toMatchObject({ usedBytecode: true, stdout: expect.stringContaining('CONVERTED') });
  });

  it('is done without when V8 refuses it', () => {
    const { convert } = install();
    convert();
    expect(convert(1, '--no-opt')).toMatchObject({
      usedBytecode: false,
      stdout: expect.stringContaining('verified'),
    });
  });
});

describe('output', () => {
  const piped = (reader: string, out: string, blocks = false) => {
    const args = [process.execPath, CLI, 'convert', singles(600), '--to', 'single', '--out', out, '--json'];
    const script = `
import os, subprocess, sys, time
source, sink = os.pipe()
os.set_blocking(sink, ${blocks ? 'True' : 'False'})
child = subprocess.Popen(sys.argv[1:], stdout=sink)
os.close(sink)
pipe = os.fdopen(source, 'rb')
${reader}
sys.exit(child.wait())`;
    return spawnSync('/usr/bin/python3', ['-c', script, ...args], { encoding: 'utf8' });
  };

  it('arrives whole through a pipe that fills up and does not block', () => {
    const { status, stdout } = piped(
      'pipe.peek(1); time.sleep(0.3); sys.stdout.buffer.write(pipe.read())',
      scratch(),
    );
    const types = stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line).type);
    expect([status, types.length, types.at(-1)]).toEqual([0, 602, 'summary']);
  });

  it('may wait for its reader, and the conversion does not', () => {
    const out = scratch();
    const reader = `
def count(): return sum(name.endswith('.as') for _, _, names in os.walk(sys.argv[-2]) for name in names)
deadline = time.time() + 20
while count() < 600 and time.time() < deadline: time.sleep(0.05)
print(count())
pipe.read()`;
    expect(piped(reader, out, true).stdout).toBe('600\n');
  });

  it('may lose its reader, and the conversion still ends', () => {
    const out = scratch();
    expect(piped('pipe.readline(); pipe.close()', out).status).toBe(0);
    expect(listing(out)).toHaveLength(601);
  });
});

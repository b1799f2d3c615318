// The command on runtimes that the tests' own Node does not resemble.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { twofork } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { numbered } from '../../support/trees';

test.for([
  ['Node 22.0 to 22.2, which lack process.getBuiltinModule', 900, 'delete process.getBuiltinModule;'],
  [
    "musl on arm64, which aborts in a binary that koffi's loader did not choose",
    1,
    `const Module = require('node:module');
     const load = Module._load;
     Module._load = (id, parent, ...rest) =>
       /koffi\\.node$/.test(id) && !parent.filename.includes('koffi') ? process.exit(134) : load(id, parent, ...rest);`,
  ],
] as const)('converts on %s', ([, files, standIn]) => {
  const preload = join(plant(scratch(), { 'stand-in.cjs': standIn }), 'stand-in.cjs');
  const { status, summary } = twofork(
    ['convert', plant(scratch(), numbered(files)), '--to', 'double', '--out', scratch(), '--json'],
    { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } },
  );
  expect([status, summary?.counts.converted]).toEqual([0, files]);
});

#!/usr/bin/env node
import { loadCore } from '../platform/precompiled';

const saveBytecode = loadCore({ wantsSaved: process.argv[2] === 'convert' });

void import('./program').then(async ({ runCommandLine }) => {
  process.exitCode = await runCommandLine();
  if (process.exitCode === 0) saveBytecode?.();
});

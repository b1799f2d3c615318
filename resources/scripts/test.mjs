// npm test: every test. "npm test -- unit FILTER" or "npm test -- e2e FILTER" runs some.
import { runWithDisplay } from './display.mjs';
import { ensureElectron } from './electron-runtime.mjs';
import { prepareTests } from './prepare-tests.mjs';
import { binOf, run, stop } from './project.mjs';

const [suite, ...filters] = process.argv.slice(2);
if (suite && suite !== 'unit' && suite !== 'e2e') stop('usage: npm test [-- unit|e2e [FILTER...]]');

prepareTests();
const statuses = [];
if (suite !== 'e2e') statuses.push(run(process.execPath, [binOf('vitest'), 'run', ...filters]));
if (suite !== 'unit') {
  ensureElectron();
  statuses.push(
    runWithDisplay([binOf('@playwright/test', 'playwright'), 'test', ...filters], { withSecond: true }),
  );
}
process.exit(Math.max(...statuses));

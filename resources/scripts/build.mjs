// Builds dist/. With the argument "node", only the command line and the engine's threads.
import { chmodSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const root = fileURLToPath(new URL('../..', import.meta.url));
const manifest = JSON.parse(readFileSync(`${root}/package.json`, 'utf8'));
const external = [/^node:/, ...builtinModules, 'electron', ...Object.keys(manifest.dependencies)];

const nodeEntries = {
  cli: 'main/cli/main.ts',
  'item-worker': 'main/engine/threads/item-worker.ts',
  'job-thread': 'main/engine/threads/job-thread.ts',
};

/** @param {Record<string, string>} input */
function buildMain(input) {
  return build({
    root,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node18',
      outDir: 'dist/main',
      rolldownOptions: {
        input,
        external,
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
          // Electron's archive can be read by require, and not by import().
          dynamicImportInCjs: false,
        },
      },
    },
  });
}

await buildMain(nodeEntries);
chmodSync(`${root}/${manifest.bin.twofork}`, 0o755);

import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const TESTS = ['test/unit', 'test/interop'].flatMap((folder) =>
  readdirSync(new URL(folder, import.meta.url), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);

/** Loading the engine anew takes longer than most files' tests, so only those that mock or alter the process do. */
const ALTERS_PROCESS = /\bvi\.|\bprocess\.(?:env\.\w+ =|chdir|umask|sete?[ug]id)|\(process, |\/node-calls'/;
const isolated = TESTS.filter((path) =>
  ALTERS_PROCESS.test(readFileSync(new URL(path, import.meta.url), 'utf8')),
);

const common = { setupFiles: 'test/support/setup.ts', testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'test/support/build-first.ts',
    maxWorkers: 2,
    projects: [
      { mode, test: { ...common, name: 'isolated', include: isolated } },
      { mode, test: { ...common, name: 'together', include: TESTS, exclude: isolated, isolate: false } },
    ],
  },
}));

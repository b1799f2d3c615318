import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{unit,interop}/**/*.test.ts'],
    globalSetup: 'test/support/build-first.ts',
    setupFiles: 'test/support/setup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});

import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // The windows share one display, and with it the keyboard focus.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});

import { defineConfig } from '@playwright/test';

// The windows on one display share its keyboard focus, so each worker needs its own.
const { SECOND_DISPLAY, SECOND_XAUTHORITY, TEST_PARALLEL_INDEX } = process.env;
if (SECOND_DISPLAY && TEST_PARALLEL_INDEX === '1')
  Object.assign(process.env, { DISPLAY: SECOND_DISPLAY, XAUTHORITY: SECOND_XAUTHORITY });

export default defineConfig({
  testDir: 'test/e2e',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: SECOND_DISPLAY ? 2 : 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});

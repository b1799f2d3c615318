import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { twofork } from '../../support/cli';
import { scratch } from '../../support/scratch';

test('the committed samples are what their script writes', () => {
  const folder = scratch();
  execFileSync(process.execPath, ['resources/scripts/make-samples.mjs', folder]);
  expect(String(execFileSync('diff', ['-r', folder, 'resources/samples']))).toBe('');
});

test('every sample is whole', () => {
  const { status, items } = twofork([
    'convert',
    'resources/samples',
    '--to',
    'single',
    '--out',
    scratch(),
    '--json',
  ]);
  expect(status).toBe(0);
  expect(items.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Q1/Q2 notes', 'Café menu', 'Sunset.png']),
  );
});

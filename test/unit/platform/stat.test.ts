import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fstat, statIfPresent } from '../../../main/platform/files';
import { plant, scratch } from '../../support/scratch';

describe.skipIf(process.platform !== 'linux')("a file's status on Linux", () => {
  test('is missing only where nothing is, and any other fault is thrown', () => {
    const folder = plant(scratch(), { file: 'a' });
    fs.symlinkSync('loop', join(folder, 'loop'));
    for (const name of ['none', 'file/inside', 'x'.repeat(300)])
      expect(statIfPresent(join(folder, name))).toBeUndefined();
    expect(() => statIfPresent(join(folder, 'loop/inside'))).toThrow(/ELOOP/);
    expect(() => statIfPresent(join(folder, 'file\0more'))).toThrow(/null bytes/);
    expect(() => fstat({ path: folder, fd: -100 })).toThrow(/"fd"/);
  });
});

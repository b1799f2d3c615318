import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { flagsFor } from '../../../main/engine/threads/tuning';

describe("V8's flags for a large job", () => {
  it('are all known to the Node that runs the tests', () => {
    const script = "for (const flag of process.argv.slice(1)) require('v8').setFlagsFromString(flag)";
    const complaintsOf = (flags: string[]) =>
      spawnSync(process.execPath, ['-e', script, '--', ...flags], { encoding: 'utf8' }).stderr;
    expect(complaintsOf(flagsFor(process.versions))).toBe('');
    expect(complaintsOf(['--no-such-flag'])).not.toBe('');
  });

  it('are left alone in Electron, and in a Node that was never tried', () => {
    expect(flagsFor({ node: '24.1.0', electron: '40.0.0' })).toEqual([]);
    // Electron 25's workers do not say that they are in Electron.
    expect(flagsFor({ node: '18.15.0' })).toEqual([]);
    expect(flagsFor({ node: '100.0.0' })).toEqual([]);
    expect(flagsFor({ node: '24.1.0' })).toEqual(['--semi-space-growth-factor=1']);
  });
});

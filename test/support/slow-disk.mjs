// Builds and mounts slow-disk.c, for the tests and the benchmark.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';

const pause = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

/** Returns the program's path. */
export function buildSlowDisk(folder) {
  const program = join(folder, 'slow-disk');
  execFileSync('cc', ['-O1', join(import.meta.dirname, 'slow-disk.c'), '-lfuse3', '-o', program]);
  return program;
}

export function mountSlowDisk(program, folder, mountPoint, milliseconds) {
  fs.mkdirSync(mountPoint, { recursive: true });
  const { dev } = fs.statSync(mountPoint);
  const server = spawn(program, [folder, mountPoint, `${milliseconds * 1000}`], { stdio: 'ignore' });
  server.unref();
  for (let tries = 0; fs.statSync(mountPoint).dev === dev; tries++) {
    if (tries === 1000) throw new Error('The slow disk did not mount.');
    pause(10);
  }
  return {
    server,
    /** By kind, with `atOnce`. */
    requests: () =>
      JSON.parse(
        execFileSync('getfattr', ['--absolute-names', '--only-values', '-n', 'user.requests', mountPoint], {
          encoding: 'utf8',
        }),
      ),
    unmount() {
      spawnSync('umount', ['--lazy', mountPoint], { timeout: 10_000 });
      server.kill();
    },
  };
}

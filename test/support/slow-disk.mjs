// Builds and mounts slow-disk.c, for the tests and the benchmark.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';

const LIMIT = { timeout: 20_000, killSignal: 'SIGKILL', encoding: 'utf8' };
const pause = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

/** Shows `folder` at `path`, in the empty folder `work`. */
export function mountSlowDisk(folder, work, milliseconds) {
  const [program, path] = [join(work, 'slow-disk'), join(work, 'share')];
  fs.mkdirSync(path, { recursive: true });
  execFileSync('cc', [join(import.meta.dirname, 'slow-disk.c'), '-lfuse3', '-o', program]);
  const { dev } = fs.statSync(path);
  const server = spawn(program, [folder, path, `${milliseconds * 1000}`], { stdio: 'ignore' });
  server.unref();
  for (let tries = 0; fs.statSync(path).dev === dev; tries++) {
    if (tries === 1000) throw new Error('The slow disk did not mount.');
    pause(10);
  }
  return {
    path,
    cutOrMend: () => server.kill('SIGUSR1'),
    stall: () => server.kill('SIGUSR2'),
    /** By kind, with `atOnce`. */
    requests: () =>
      JSON.parse(
        execFileSync('getfattr', ['--absolute-names', '--only-values', '-n', 'user.requests', path], LIMIT),
      ),
    unmount() {
      spawnSync('umount', ['--lazy', path], LIMIT);
      server.kill();
    },
  };
}

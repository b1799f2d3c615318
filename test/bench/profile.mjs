// Where a command's CPU time goes, by Linux's perf.
import { spawnSync } from 'node:child_process';

/** A sample counts for the first of these that its stack shows. */
const PLACES = [
  ['V8 optimising the code', /compiler::/],
  ['V8 collecting garbage', /Scaveng|CollectGarbage|Marking|Sweep/],
  ['the kernel', /^\s*ffffffff/],
  ["Twofork's JavaScript, and Node's under it", /./],
];

export function printProfile(command, env, recording) {
  const record = ['record', '-q', '-e', 'cpu-clock', '-F', '499', '-g', '-o', recording, ...command];
  if (spawnSync('perf', record, { env, stdio: 'ignore' }).status !== 0) {
    return console.log('  No profile: it needs perf, and the right to sample the kernel.');
  }
  const script = ['script', '-i', recording, '-F', 'ip,sym'];
  const stacks = spawnSync('perf', script, { encoding: 'utf8', maxBuffer: 2 ** 30 }).stdout.split('\n\n');
  const places = stacks.flatMap((stack) => PLACES.find(([, pattern]) => pattern.test(stack))?.[0] ?? []);
  for (const [place] of PLACES) {
    const share = places.filter((each) => each === place).length / places.length;
    console.log(`  ${(100 * share).toFixed(0).padStart(3)}%  ${place}`);
  }
}

// V8's flags for a large job. They change while other threads compile, so each must be one that a compilation
// reads once: `--max-inlined-bytecode-size` is not, and aborts the process now and then.

/** Dead read buffers are then freed soon, while their memory is still in the caches. */
const SMALL_YOUNG_GENERATION = '--semi-space-growth-factor=1';
const NODES_TRIED = [20, 22, 24, 26];

/**
 * Node 20 has no mid-tier compiler, and its top tier spends a quarter of a job that lasts seconds on compiling.
 * These make it optimise sooner and less thoroughly, and leave the other cores to the job's threads.
 */
const FOR_NODE_20 = [
  // A lower budget gains nothing in a large job, and slows one of a few hundred files by a quarter.
  '--interrupt-budget=20000',
  '--max-inlined-bytecode-size-cumulative=0',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-escape',
  '--no-turbo-loop-peeling',
  '--no-parallel-scavenge',
  // Left to itself, the heap grows to four times the plan that it holds.
  '--heap-growing-percent=100',
];

/** V8 prints an error for a flag that it lacks, so an untried release gets none. */
export function flagsFor({ node, electron }: { node: string; electron?: string }): string[] {
  const release = parseInt(node);
  if (electron || !NODES_TRIED.includes(release)) return [];
  return release === 20 ? [SMALL_YOUNG_GENERATION, ...FOR_NODE_20] : [SMALL_YOUNG_GENERATION];
}

/** Whether the job that runs in this thread may change the flags, which hold for the whole process. */
export function mayTuneV8(): boolean {
  // A job in a thread runs in someone else's process, as the library's do.
  return (
    flagsFor(process.versions).length > 0 && process.getBuiltinModule('node:worker_threads').isMainThread
  );
}

/**
 * For the last worker, once it has loaded: saved bytecode, Node's own included, is refused after a flag has
 * changed, and each new thread sets the growth factor back.
 */
export function tuneV8(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const flag of flagsFor(process.versions)) setFlagsFromString(flag);
}

/** For a job that starts no more threads. */
export function tuneCompilerForWorkers(): void {
  if (mayTuneV8()) tuneV8();
}

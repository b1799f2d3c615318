/**
 * Node 20 has no mid-tier compiler, and its top tier spends a quarter of a job that lasts seconds on compiling.
 * These make it optimise sooner and less thoroughly, and leave the other cores to the job's threads.
 */
const FOR_SHORT_JOBS = [
  '--interrupt-budget=4000',
  '--max-inlined-bytecode-size-cumulative=0',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-escape',
  '--no-turbo-loop-peeling',
  '--no-parallel-scavenge',
  // Dead read buffers are then freed while their memory is still in the caches.
  '--semi-space-growth-factor=1',
  // Left to itself, the heap grows to four times the plan that it holds.
  '--heap-growing-percent=100',
];

/** Whether the job that runs in this thread may change the flags, which hold for the whole process. */
export function mayTuneCompiler(): boolean {
  // Other releases of V8 lack some of the flags.
  if (!process.versions.v8.startsWith('11.3.') || process.versions.electron) return false;
  // A job in a thread runs in someone else's process, as the library's do.
  return process.getBuiltinModule('node:worker_threads').isMainThread;
}

/**
 * For the last worker, once it has loaded: saved bytecode, Node's own included, is refused after a flag has
 * changed, and each new thread sets the growth factor back.
 */
export function tuneCompiler(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const flag of FOR_SHORT_JOBS) setFlagsFromString(flag);
}

/** For a job that starts no more threads. */
export function tuneCompilerForWorkers(): void {
  if (mayTuneCompiler()) tuneCompiler();
}

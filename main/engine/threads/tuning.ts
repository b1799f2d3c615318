/**
 * Node 20 has no mid-tier compiler, so a job that lasts seconds spends much of them unoptimised, while the
 * top tier's compiling takes cores from the workers. Optimising sooner and inlining less shortens it.
 * Other releases of V8 lack these flags.
 */
export function tuneCompilerForWorkers(): void {
  if (!process.versions.v8.startsWith('11.3.') || process.versions.electron) return;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=120');
  setFlagsFromString('--interrupt-budget=40000');
}

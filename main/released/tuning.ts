/** @deprecated It does nothing: Twofork leaves V8's flags as they are. */
export function tuneCompilerForWorkers(): void {}

const INTERVAL_MS = 100;

/** Calls `action` soon after the first request, and then at most ten times a second. */
export function coalesced(action: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  let lastRun = -Infinity;
  return () => {
    timer ??= setTimeout(
      () => {
        timer = undefined;
        action();
        lastRun = performance.now();
      },
      Math.max(0, lastRun + INTERVAL_MS - performance.now()),
    );
  };
}

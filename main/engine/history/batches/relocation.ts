// Carries a batch's paths over to where its folder is now.
import { sep } from 'node:path';

export interface Move {
  from: string;
  to: string;
}

/** `from` may have been written on a system with the other separator. */
export function moving({ from, to }: Move): (path: string) => string {
  const separator = from.startsWith('/') ? '/' : '\\';
  const start = from.endsWith(separator) ? from : from + separator;
  const target = to.endsWith(sep) ? to : to + sep;
  return (path) => {
    if (path === from) return to;
    return path.startsWith(start) ? target + path.slice(start.length).replaceAll(separator, sep) : path;
  };
}

/** The folder that a place's path starts in: `levels` above it, on whichever system it was written. */
export function above(path: string, levels: number): string {
  const separator = path.startsWith('/') ? '/' : '\\';
  const kept = path.split(separator).slice(0, -levels);
  return kept.length > 1 ? kept.join(separator) : kept.join('') + separator;
}

/** The move of the outermost folder that both paths lead through in the same way. */
export function outermostMove({ from, to }: Move): Move {
  const [old, now] = [from, to].map((path) => path.split(/[\\/]/).reverse()) as [string[], string[]];
  let shared = 0;
  while (shared < Math.min(old.length, now.length) - 1 && old[shared] === now[shared]) shared++;
  return shared === 0 ? { from, to } : { from: above(from, shared), to: above(to, shared) };
}

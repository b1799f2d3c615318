// Reads what a place says about its own originals.
import { dirname, sep } from 'node:path';
import * as v from 'valibot';
import {
  type JournalEntry,
  pathsOf,
  savedAttributesOf,
  stepsOf,
  withPaths,
} from '../../commit/journal/entry';
import { readLines } from '../../commit/journal/json-lines';
import { topOf } from '../../commit/journal/places';
import { journalFilesIn } from '../../commit/journal/read-journal';
import { childPath, isWithin, realPath } from '../../paths';
import { describingRecord } from '../../commit/journal/schema';

// Carries a batch's paths over to where its folder is now.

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
function outermostMove({ from, to }: Move): Move {
  const [old, now] = [from, to].map((path) => path.split(/[\\/]/).reverse()) as [string[], string[]];
  let shared = 0;
  while (shared < Math.min(old.length, now.length) - 1 && old[shared] === now[shared]) shared++;
  return shared === 0 ? { from, to } : { from: above(from, shared), to: above(to, shared) };
}

/** How the converted folder has moved, given that its kept originals were at `was` and are now at `place`. */
export function moveOfPlace(was: string, place: string): Move {
  const top = topOf(place);
  return top === undefined ? outermostMove({ from: was, to: place }) : { from: above(was, 2), to: top };
}

/** Undo and clear act on an entry's paths, so one from a stranger's disk must not lead out of `bound`. */
export function confine(entries: JournalEntry[], bound: string, place: string): JournalEntry[] {
  const realBound = realPath(bound);
  const verdicts = new Map<string, boolean>();
  const isInside = (path: string): boolean => {
    if (!isWithin(path, bound) || path.split(sep).includes('..')) return false;
    const folder = path === bound ? path : dirname(path);
    if (!verdicts.has(folder)) verdicts.set(folder, isWithin(realPath(folder), realBound));
    return verdicts.get(folder) === true;
  };
  // Saved attributes of history version 1 lie beside the place.
  const home = topOf(place) === undefined ? dirname(place) : place;
  return entries.flatMap((entry) => {
    const kept = [
      ...stepsOf(entry, 'keep').map(({ to }) => to),
      ...savedAttributesOf(entry).map(({ file }) => file),
    ];
    const isConfined =
      kept.every((path) => isWithin(path, home)) &&
      [...entry.steps.flatMap(pathsOf), ...kept].every(isInside);
    return isConfined ? [{ ...entry, within: bound }] : [];
  });
}

/** With their paths as they are now. What a place outside the history describes stays within its top folder. */
export function readDescribed(place: string): JournalEntry[] {
  const top = topOf(place);
  const entries = journalFilesIn(place).flatMap((name) =>
    [...readLines(childPath(place, name))].flatMap((line) => {
      if (!v.is(describingRecord, line)) return [];
      if (line.place === place) return line.entries;
      const move = moving(
        top === undefined ? { from: line.place, to: place } : moveOfPlace(line.place, place),
      );
      return line.entries.map((entry) => withPaths(entry, move));
    }),
  );
  return top === undefined ? entries : confine(entries, top, place);
}

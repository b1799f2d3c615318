// Reads what a place says about its own originals.
import { dirname, sep } from 'node:path';
import * as v from 'valibot';
import { pathsOf, savedAttributesOf, stepsOf, withPaths } from '../../commit/journal/entry';
import { childPath, isWithin, realPath } from '../../paths';
import { describingRecord } from './entry-schema';
import type { JournalEntry } from '../../commit/journal/journal-records';
import { readLines } from '../../commit/journal/json-lines';
import { topOf } from '../../commit/journal/places';
import { journalFilesIn } from '../../commit/journal/read-journal';
import { above, type Move, moving, outermostMove } from './relocation';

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

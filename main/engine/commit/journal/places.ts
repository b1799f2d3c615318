// A place is a folder of one batch's kept originals. It describes itself, to Twofork with copies of the batch's
// record and journal, and to a person with an index.
import fs from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { printable } from '../../../../shared/model/text';
import { errorCode, namesIn, statIfPresent, systemPath, writeFileAtomically } from '../../../platform/files';
import { identifyVolume, type VolumeIdentity } from '../../../platform/mounts';
import { keepingTimes } from '../../../platform/times';
import { KEPT_FOLDER } from '../../own-files';
import { childPath } from '../../paths';
import { type ItemChanges, JOURNAL_SUFFIX, stepsOf } from './entry';
import { asLine, readLines } from './json-lines';

// A batch's short list of the disks that it works on, and of the places where it keeps originals.

export type Location =
  | { role: 'source' | 'output'; folder: string; volume: VolumeIdentity }
  | { role: 'originals'; folder: string };

const fileOf = (batchFolder: string): string => childPath(batchFolder, 'locations.ndjson');

/** With `durable`, it is on the disk when this returns. */
function addLocation(batchFolder: string, location: Location, durable: boolean): void {
  fs.appendFileSync(fileOf(batchFolder), asLine(location), { flag: durable ? 'as' : 'a', mode: 0o600 });
}

export function readLocations(batchFolder: string): Location[] {
  return [...readLines(fileOf(batchFolder))] as Location[];
}

export function writeLocations(batchFolder: string, locations: readonly Location[]): void {
  writeFileAtomically(fileOf(batchFolder), locations.map(asLine).join(''));
}

/** Records each disk that a batch uses, once. The history's own disk is left out, since it cannot be absent. */
export class DiskLog {
  private readonly devices = new Set<number>();

  constructor(
    private readonly batchFolder: string,
    private readonly durable: boolean,
  ) {}

  note(role: 'source' | 'output', folder: string, device: number): void {
    if (this.devices.size === 0) this.devices.add(fs.statSync(this.batchFolder).dev);
    if (this.devices.has(device)) return;
    const volume = identifyVolume(folder);
    if (volume) addLocation(this.batchFolder, { role, folder, volume }, this.durable);
    this.devices.add(device);
  }
}

export const RECORD_FILE = 'batch.json';
export const INDEX_FILE = 'index.txt';

const INDEX_HEADING = `Twofork keeps here the originals of files that it replaced or removed.
"twofork history --find FOLDER" and then "twofork undo" puts them back.

By hand: each line has a file of this folder, a tab, and the path that it had. A relative path starts at
the folder that holds ${KEPT_FOLDER}. A file that is listed and missing was put back or cleared.

`;

/** The folder whose files a place keeps. Undefined for a place in a history, which keeps those of any folder. */
export function topOf(place: string): string | undefined {
  return basename(dirname(place)) === KEPT_FOLDER ? dirname(dirname(place)) : undefined;
}

export const placeOfKept = (kept: string): string => dirname(dirname(kept));

/** Runs `change`, which makes or removes a place, and gives the user's folder around it its time back. */
export function keepingTimeOfTop(place: string, change: () => void): void {
  const top = topOf(place);
  return top === undefined ? change() : keepingTimes(top, change);
}

/** Does nothing if the file exists: another thread of the job may have written it. */
function writeOnce(path: string, content: string | Uint8Array): void {
  try {
    fs.writeFileSync(systemPath(path), content, { flag: 'ax', mode: 0o600 });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

export function makePlace(place: string, batchFolder: string): void {
  addLocation(batchFolder, { role: 'originals', folder: place }, topOf(place) !== undefined);
  keepingTimeOfTop(place, () => fs.mkdirSync(systemPath(dirname(place)), { recursive: true }));
  fs.mkdirSync(systemPath(place), { recursive: true, mode: 0o700 });
  writeOnce(childPath(place, INDEX_FILE), INDEX_HEADING);
  const record = childPath(batchFolder, RECORD_FILE);
  if (statIfPresent(record)) writeOnce(childPath(place, RECORD_FILE), fs.readFileSync(record));
}

export function addToIndex(place: string, entries: readonly ItemChanges[]): void {
  const top = topOf(place);
  const under = (folder: string | undefined, path: string): string => {
    if (folder === undefined) return printable(path);
    const start = childPath(folder, '');
    return printable(path.startsWith(start) ? path.slice(start.length) : relative(folder, path) || '.');
  };
  const lines: string[] = [];
  for (const entry of entries) {
    for (const { from, to } of stepsOf(entry, 'keep'))
      lines.push(`${under(place, to)}\t${under(top, from)}\n`);
    for (const { path, before } of stepsOf(entry, 'attributes')) {
      for (const { name, file, offset, length } of before) {
        const what = `its attribute ${printable(name)}: ${length} bytes from offset ${offset}`;
        lines.push(`${under(place, file)}\t${under(top, path)}\t${what}\n`);
      }
    }
  }
  fs.appendFileSync(systemPath(childPath(place, INDEX_FILE)), lines.join(''));
}

export function isDescription(name: string): boolean {
  return name === INDEX_FILE || name === RECORD_FILE || name.endsWith(JOURNAL_SUFFIX);
}

export function sizeOfTree(path: string, stats = statIfPresent(path)): number {
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return namesIn(path).reduce((bytes, name) => bytes + sizeOfTree(childPath(path, name)), 0);
}

// A batch's short list of the disks that it works on, and of the places where it keeps originals.
import fs from 'node:fs';
import { writeFileAtomically } from '../../../platform/files';
import { identifyVolume, type VolumeIdentity } from '../../../platform/mounts';
import { childPath } from '../../paths';
import { asLine, readLines } from './json-lines';

export type Location =
  | { role: 'source' | 'output'; folder: string; volume: VolumeIdentity }
  | { role: 'originals'; folder: string };

const fileOf = (batchFolder: string): string => childPath(batchFolder, 'locations.ndjson');

/** With `durable`, it is on the disk when this returns. */
export function addLocation(batchFolder: string, location: Location, durable: boolean): void {
  fs.appendFileSync(fileOf(batchFolder), asLine(location), { flag: durable ? 'as' : 'a', mode: 0o600 });
}

export function readLocations(batchFolder: string): Location[] {
  return [...readLines(fileOf(batchFolder))] as Location[];
}

export function writeLocations(batchFolder: string, locations: readonly Location[]): void {
  writeFileAtomically(fileOf(batchFolder), locations.map(asLine).join(''));
}

/** Lists each disk once. The history's own needs no line, since it is there whenever the list is. */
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

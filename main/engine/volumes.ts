import fs from 'node:fs';
import { canNameStream } from '../../shared/formats/afp-info/afp-info';
import type { ByteRange } from '../../shared/model/bytes';
import { RESOURCE_FORK_ATTRIBUTE } from '../../shared/model/mac-file';
import { encodeRawName } from '../../shared/model/text';
import { platform } from '../platform/current';
import { systemPath } from '../platform/files';
import type { Volume } from '../platform/platform';
import { nearestExisting } from './paths';

/** The host's own rules for names: by any others, a stored name could lead out of the destination. */
function unknownVolume(): Volume {
  const names = process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'macos' : 'linux';
  return { names, attributeRoom: Infinity, maxValueBytes: 65_536 };
}

/** For a folder that may not exist yet. */
export function volumeAt(folder: string): Volume {
  try {
    return platform().describeVolume(nearestExisting(folder));
  } catch {
    // Writing there fails too, and says why.
    return unknownVolume();
  }
}

/** About what an attribute costs besides its name and value, as ext4 counts it. */
export const ATTRIBUTE_OVERHEAD = 22;

const padded = (length: number): number => Math.ceil(length / 4) * 4;

/** Of the one block in which ext4 keeps a file's attributes. Other volumes limit only each value. */
function roomFor(name: string, value: ByteRange): number {
  return 16 + padded(encodeRawName(name).length) + padded(value.length);
}

/** The attributes that the volume probably has no room for. Only writing them tells for certain. */
export function predictOverflow(
  attributes: ReadonlyMap<string, ByteRange> | undefined,
  volume: Volume,
  kind: 'file' | 'folder' = 'file',
): Map<string, ByteRange> {
  const rest = new Map<string, ByteRange>();
  let room = volume.attributeRoom;
  for (const [name, value] of attributes ?? []) {
    const cost = roomFor(name, value);
    const isRefused =
      name === RESOURCE_FORK_ATTRIBUTE
        ? kind === 'folder' && volume.keepsFolderForks === false
        : volume.hasStreams && !canNameStream(name);
    if (cost > room || value.length > volume.maxValueBytes || isRefused) rest.set(name, value);
    else room -= cost;
  }
  return rest;
}

const FAT_TIMES = { earliest: Date.UTC(1980, 0, 2), latest: Date.UTC(2107, 11, 30), step: 2000 };

/**
 * The nearest time that the volume will keep. FAT and exFAT accept any time, and answer with it until they
 * are next mounted, so trying does not tell.
 */
export function timeOn({ names, attributeRoom }: Volume, time: number): number {
  if (names !== 'windows' || attributeRoom > 0) return time;
  const { earliest, latest, step } = FAT_TIMES;
  return Math.floor(Math.min(latest, Math.max(earliest, time)) / step) * step;
}

/** Undefined for a folder that cannot be reached, as on a disk that has failed. */
export function deviceOf(folder: string): number | undefined {
  try {
    return fs.statSync(systemPath(folder), { throwIfNoEntry: false })?.dev;
  } catch {
    return undefined;
  }
}

/** Asks about each volume once in a job, and remembers no more than the last folder. */
export class VolumeCache {
  private readonly byDevice = new Map<number | undefined, Volume>();
  private last?: { folder: string; volume: Volume };

  /** The folder need not exist yet. */
  at(folder: string): Volume {
    if (this.last?.folder === folder) return this.last.volume;
    const device = deviceOf(folder) ?? deviceOf(nearestExisting(folder));
    const volume = this.byDevice.get(device) ?? volumeAt(folder);
    if (device !== undefined) this.byDevice.set(device, volume);
    this.last = { folder, volume };
    return volume;
  }
}

import type { ByteRange } from '../../shared/model/bytes';
import { platform } from '../platform/current';
import type { Volume } from '../platform/platform';
import { nearestExisting } from './paths';

const UNKNOWN_VOLUME: Volume = { names: 'linux', attributeRoom: Infinity, maxValueBytes: 65_536 };

/** For a folder that may not exist yet. */
export function volumeAt(folder: string): Volume {
  try {
    return platform().describeVolume(nearestExisting(folder));
  } catch {
    // Writing there fails too, and says why.
    return UNKNOWN_VOLUME;
  }
}

/** What an attribute costs besides its name and value, as ext4 counts it. */
export const ATTRIBUTE_OVERHEAD = 22;

/** The attributes that the volume probably has no room for. Only writing them tells for certain. */
export function predictOverflow(
  attributes: ReadonlyMap<string, ByteRange> | undefined,
  volume: Volume,
): Map<string, ByteRange> {
  const rest = new Map<string, ByteRange>();
  let room = volume.attributeRoom;
  for (const [name, value] of attributes ?? []) {
    const cost = ATTRIBUTE_OVERHEAD + name.length + value.length;
    if (cost > room || value.length > volume.maxValueBytes) rest.set(name, value);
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

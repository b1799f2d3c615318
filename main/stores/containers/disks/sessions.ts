// Finds a CD's volumes in each of its data tracks, and those that follow another in the same track or file.
import { CD_SECTOR, PAGE } from '../../../../shared/formats/disk/disk';
import { BLOCK } from '../../../../shared/formats/volume/volume';
import type { ByteRange } from '../../../../shared/model/bytes';
import { placeAt, type Region, regionByCopy, regionsAt } from './volumes';

/** A dump may hold the gap of two or three seconds that comes before a track. */
const LONGEST_PREGAP = 226 * CD_SECTOR;
/** The lead-out, lead-in and pregap between two sessions take 11,400 sectors. */
const LONGEST_GAP = 12_000 * CD_SECTOR;
/** How far after its last allocation block a volume's copy of its header is looked for. */
const LONGEST_SLACK = 64 * 1024;

/** The regions at the first sector that starts a volume. */
function search(disk: ByteRange, from: number, to: number): Region[] {
  for (
    let offset = Math.ceil(from / CD_SECTOR) * CD_SECTOR;
    offset < Math.min(to, disk.length);
    offset += CD_SECTOR
  ) {
    const regions = regionsAt(placeAt(disk, offset));
    if (regions.some(({ volume }) => volume)) return regions;
  }
  return [];
}

/** The volumes in each track. A track may have none. */
export function regionsOfTracks(disk: ByteRange, tracks: readonly number[]): Region[][] {
  return tracks.map((start, index) => {
    const regions = regionsAt(placeAt(disk, start));
    return regions.length > 0
      ? regions
      : search(disk, start, Math.min(start + LONGEST_PREGAP, tracks[index + 1] ?? Infinity));
  });
}

/**
 * Undefined for a bare volume unless the copy of its header confirms where it ends. With a wrong length, a search
 * would go through the volume's own files. It also has to pass that copy, which looks like the start of a volume.
 */
function confirmedEnd(
  disk: ByteRange,
  { volume, start, end, partition, sharesDisc }: Region,
): number | undefined {
  if (!volume || sharesDisc) return end;
  const place = placeAt(disk, start);
  const last = Math.min(disk.length, volume.end + LONGEST_SLACK);
  // Never so early that the header itself would pass for its copy.
  for (let after = Math.max(volume.end, start + PAGE); after <= last; after += BLOCK)
    if (regionByCopy(place, after)?.volume?.end === volume.end) return Math.max(end, after);
  return partition && Math.max(end, volume.end);
}

/** Sessions that lie after these regions and before `limit`, with nothing but their content to mark their start. */
export function laterRegions(disk: ByteRange, regions: readonly Region[], limit: number): Region[] {
  const later: Region[] = [];
  for (let last = regions; last.length > 0; later.push(...last)) {
    const ends = last.flatMap((region) => confirmedEnd(disk, region) ?? []);
    const end = Math.max(...ends, ...last.map(({ start, volume }) => Math.max(start + 1, volume?.end ?? 0)));
    last = ends.length > 0 ? search(disk, end, Math.min(limit, end + LONGEST_GAP)) : [];
  }
  return later;
}

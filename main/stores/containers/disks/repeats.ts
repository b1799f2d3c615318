// A hybrid CD's ISO side, and an earlier session, often hold nothing but files that come out anyway.
import type { Volume, VolumeFile } from '../../../../shared/formats/volume/volume';
import type { Region } from './volumes';

export interface ReadVolume extends Volume {
  region: Region;
  /** Where in the disk its runs count from. */
  offset: number;
}

/** Undefined if any item is lost or damaged. */
function filesOf({ root }: Volume): VolumeFile[] | undefined {
  const files: VolumeFile[] = [];
  const folders = new Set([root.children]);
  for (const items of folders) {
    for (const item of items) {
      if (item.kind === 'folder') folders.add(item.children);
      else if (item.kind === 'loss' || item.damage.length > 0) return undefined;
      else files.push(item);
    }
  }
  return files;
}

/** What tells a file on both sides: where its forks lie, or else only that it is a link or is empty. */
function marksOf({ dataFork, resourceFork, target }: VolumeFile, offset: number): string[] {
  const marks = [...dataFork, ...resourceFork].map((run) => `${offset + (run.offset ?? 0)} ${run.length}`);
  return target ? ['link'] : dataFork.length > 0 ? marks : ['empty', ...marks];
}

/** The volumes that share the disc with others, and have no file that a Macintosh side or a later session lacks. */
export function repeatedVolumes(volumes: readonly ReadVolume[]): Set<ReadVolume> {
  const repeated = new Set<ReadVolume>();
  const sides = volumes.filter(({ region }) => region.sharesDisc);
  if (sides.length === 0 || volumes.length === 1) return repeated;
  const held = new Map<string, number>();
  for (const volume of [...volumes.filter(({ region }) => !region.sharesDisc), ...sides.reverse()]) {
    const files = filesOf(volume);
    const counts = new Map<string, number>();
    for (const mark of files?.flatMap((file) => marksOf(file, volume.offset)) ?? [])
      counts.set(mark, (counts.get(mark) ?? 0) + 1);
    const isHeld = [...counts].every(([mark, count]) => count <= (held.get(mark) ?? 0));
    if (volume.region.sharesDisc && files && isHeld) repeated.add(volume);
    else for (const [mark, count] of counts) held.set(mark, Math.max(count, held.get(mark) ?? 0));
  }
  return repeated;
}

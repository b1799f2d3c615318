// Files with several names, and files with holes, take little room. The plan says when their outputs take more.
import fs from 'node:fs';
import type { ByteRange } from '../../../shared/model/bytes';
import type { Notice } from '../../../shared/model/job';
import { formatSize } from '../../../shared/model/text';
import { systemPath } from '../../platform/files';
import { dataExtents } from '../../platform/holes';
import type { Volume } from '../../platform/platform';
import type { Part, Stored } from '../../stores/read';
import { Digest } from '../commit/digest';
import type { Output } from './output';
import type { Task } from './task';

/** Equal for the names of one file. NTFS's ids pass 2^53, where a number can no longer tell neighbours apart. */
export function inodeOf({ path, stats, member }: Part): string {
  const isExact = member !== undefined || Number.isSafeInteger(stats.ino);
  const { dev, ino } = isExact ? stats : fs.lstatSync(systemPath(path), { bigint: true });
  return `${dev}:${ino}`;
}

const BLOCK_BYTES = 512;

export function growthNotice(bytes: number, because: string): Notice {
  return { code: 'growth', message: `Takes ${formatSize(bytes)} more room, because ${because}.`, bytes };
}

export function holeBytesOf({ parts }: Stored): number {
  let bytes = 0;
  for (const part of parts) {
    if (!part.member && part.stats.isFile() && dataExtents(part))
      bytes += part.stats.size - part.stats.blocks * BLOCK_BYTES;
  }
  return bytes;
}

export function growthByHoles(source: Stored, { layout }: Output, volume: Volume): Notice[] {
  const bytes = volume.keepsHoles && !layout.stream ? 0 : holeBytesOf(source);
  const because = `${layout.stream ? 'the target' : "the destination's disk"} cannot keep the holes of a sparse file`;
  return bytes > 0 ? [growthNotice(bytes, because)] : [];
}

const inodesOf = (parts: Stored['parts']): string => parts.map(inodeOf).join();

/** Equal for two outputs with the same bytes, attributes and time, so that one file can serve as both. */
export function contentKey(
  source: Stored,
  { file, layout, modifiedMs }: Output,
  companion?: readonly ByteRange[],
): string {
  const digest = new Digest();
  const add = (range: ByteRange): void => {
    // Long forks are not read for this: the files that they lie in stand for them.
    if (range === file.dataFork) digest.addText('data');
    else if (range.bytes) digest.add(range.bytes);
    else digest.addText(`${range.length} of ${inodesOf(source.parts)}`);
  };
  if (companion) {
    // Headers are linked to each other only if their sources were.
    digest.addText(inodesOf(source.parts));
    companion.forEach(add);
  } else {
    if (layout.stream) digest.addText(file.name).addText(inodesOf(source.parts));
    layout.body?.forEach(add);
    layout.attributes?.forEach((value, name) => {
      digest.addText(name);
      add(value);
    });
  }
  return `${inodesOf(source.parts.slice(0, 1))} ${modifiedMs} ${digest.toString()}`;
}

/** The outputs that a chunk has made of hard-linked files. All links to one file are in the same chunk. */
export class HardLinks {
  /** By content key: the output that later ones are links to, and what it came to hold. */
  readonly written = new Map<string, { path: string; overflow: string[]; modifiedMs: number }>();
  private readonly planned = new Map<string, Set<string>>();

  /** `key` is the main output's content key, or undefined where an existing file serves as the output. */
  growthOf({ hardLink, final }: Task, key: string | undefined, bytes: number, volume: Volume): Notice[] {
    if (!hardLink) return [];
    const keys = this.planned.get(hardLink.key) ?? new Set(final && hardLink.leftBehind ? ['existing'] : []);
    this.planned.set(hardLink.key, keys);
    const isShared = keys.has(key ?? 'existing') && (key === undefined || volume.keepsHardLinks);
    const grows = keys.size > 0 && !isShared;
    keys.add(key ?? 'existing');
    if (!grows || bytes === 0) return [];
    const because = volume.keepsHardLinks
      ? 'it can no longer be one file with its other hard links'
      : "the destination's disk cannot keep hard links";
    return [growthNotice(bytes, because)];
  }
}

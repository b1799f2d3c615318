// From allocation blocks to runs of bytes, with the checks that every fork gets.
import { type ByteRange, rangeOf } from '../../model/bytes';
import { counted } from '../../model/text';
import { endsOf, rangeOfParts } from '../../model/join-ranges';
import {
  FORK_LABELS,
  type ForkName,
  FORKS,
  isWholeBlocks,
  nameText,
  type Run,
  unreadableVolume,
  type Value,
  type VolumeFile,
} from './volume';

/** A classic volume has at most 65,535. Without a limit, files that all share one long fork would take hours. */
const MAX_EXTENTS = 250_000;

/** Where a volume's allocation blocks lie. */
export interface Geometry {
  /** In bytes from the volume's start. */
  start: number;
  blockSize: number;
  blockCount: number;
}

export function endOf({ start, blockSize, blockCount }: Geometry): number {
  return start + blockCount * blockSize;
}

export interface Allocation extends Geometry {
  /** How much of the volume the image holds. */
  imageLength: number;
  maxExtents: number;
  extentsUsed: number;
  /** A fork may have holes, and so be longer than the volume. */
  hasHoles: boolean;
}

export function allocationOf(
  { start, blockSize, blockCount }: Geometry,
  imageLength: number,
  { maxExtents = MAX_EXTENTS, hasHoles = false } = {},
): Allocation {
  if (!isWholeBlocks(blockSize)) throw unreadableVolume(`states a block size of ${blockSize}`);
  return { start, blockSize, blockCount, imageLength, maxExtents, extentsUsed: 0, hasHoles };
}

/** Consecutive allocation blocks, counted from 0. */
export interface BlockExtent {
  first: number;
  count: number;
  /** It has no blocks, and reads as zeros. */
  isHole?: boolean;
}

export interface Located {
  runs: Run[];
  /** What keeps the runs from being all of the fork, as it reads after "its data fork". */
  fault?: string;
}

/** An array that has grown keeps room for 16 more items, which adds up over the forks of a volume. */
export const trimmed = <Each>(array: Each[]): Each[] => array.slice();

function append(runs: Run[], offset: number | undefined, length: number): void {
  if (length === 0) return;
  const last = runs.at(-1);
  const follows = last?.offset === undefined ? undefined : last.offset + last.length;
  if (last && offset === follows) last.length += length;
  else runs.push({ offset, length });
}

/**
 * The first `length` bytes of the extents. Only those bytes have to be in the image, which may end in the
 * middle of a block. A gap keeps its length, so that what follows it stays in its place.
 */
export function locate(allocation: Allocation, extents: Iterable<BlockExtent>, length: number): Located {
  const { start, blockSize, imageLength, maxExtents, hasHoles } = allocation;
  const volumeEnd = endOf(allocation);
  const runs: Run[] = [];
  let fault: string | undefined;
  let left = hasHoles ? length : Math.min(length, volumeEnd - start);
  if (left < length) fault = `claims ${counted(length, 'byte')}, more than the volume holds`;
  if (left === 0) return { runs, fault };

  for (const { first, count, isHole } of extents) {
    if (!isHole && ++allocation.extentsUsed > maxExtents)
      throw unreadableVolume(`has overlapping forks, past the limit of ${counted(maxExtents, 'extent')}`);
    const offset = start + first * blockSize;
    const wanted = Math.min(left, count * blockSize);
    const present = isHole ? 0 : Math.max(0, Math.min(wanted, volumeEnd - offset, imageLength - offset));
    if (present < wanted && !isHole) {
      const end = offset + wanted > volumeEnd ? 'volume' : 'image';
      fault ??= `has an extent past the end of the ${end}, at block ${first}`;
    }
    append(runs, offset, present);
    append(runs, undefined, wanted - present);
    if ((left -= wanted) === 0) break;
  }
  if (left > 0) fault ??= `has no extent for its last ${counted(left, 'byte')}`;
  if (fault && runs.at(-1)?.offset === undefined) runs.pop();
  return { runs: trimmed(runs), fault };
}

/** For the structures and values that listing a volume has to read. */
export function rangeOfValue(volume: ByteRange, value: Value): ByteRange {
  if (value instanceof Uint8Array) return rangeOf(value);
  return rangeOfParts(endsOf(value), (index, target, position) => {
    const { offset } = value[index] as Run;
    if (offset === undefined) target.fill(0);
    else volume.readInto(target, offset + position);
  });
}

export function setFork(file: VolumeFile, fork: ForkName, { runs, fault }: Located): void {
  file[fork] = runs;
  if (fault) file.damage.push(`its ${FORK_LABELS[fork]} ${fault}`);
}

interface Claim {
  start: number;
  end: number;
  /** A fork of a file, or the name of one of the volume's own structures. */
  owner: { file: VolumeFile; fork: ForkName } | string;
}

function nameOf({ owner }: Claim, seenFrom: VolumeFile): string {
  if (typeof owner === 'string') return owner;
  const fork = FORK_LABELS[owner.fork];
  return owner.file === seenFrom ? `its own ${fork}` : `the ${fork} of "${nameText(owner.file.facts.name)}"`;
}

/** Nothing says which of two forks owns the bytes that they share, so both files are marked as damaged. */
export function markOverlaps(files: Iterable<VolumeFile>, structures: Record<string, Run[]> = {}): void {
  const claims: Claim[] = [];
  const claim = (runs: Run[], owner: Claim['owner']): void => {
    for (const { offset, length } of runs)
      if (offset !== undefined) claims.push({ start: offset, end: offset + length, owner });
  };
  for (const [name, runs] of Object.entries(structures)) claim(runs, name);
  for (const file of files) for (const fork of FORKS) claim(file[fork], { file, fork });
  claims.sort((a, b) => a.start - b.start);

  const marked = new Set<Claim['owner']>();
  const mark = ({ owner }: Claim, other: Claim): void => {
    if (typeof owner === 'string' || marked.has(owner)) return;
    marked.add(owner);
    owner.file.damage.push(`its ${FORK_LABELS[owner.fork]} overlaps ${nameOf(other, owner.file)}`);
  };
  let furthest: Claim | undefined;
  for (const next of claims) {
    if (furthest && next.start < furthest.end) {
      mark(next, furthest);
      mark(furthest, next);
    }
    if (!furthest || next.end > furthest.end) furthest = next;
  }
}

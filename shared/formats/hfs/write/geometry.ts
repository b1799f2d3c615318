// How large a new volume is, and how its blocks are shared out.
import { BLOCK } from '../../volume/volume';
import { FIRST_BITMAP_BLOCK } from '../master-block';
import { NODE_LENGTH } from '../nodes';

const KIB = 1024;
const MIB = 1024 * KIB;
const MAX_BLOCKS = 0xffff;
/** The spare master directory block, and the last sector, which nothing uses. */
const SECTORS_AT_END = 2;
/** The header, and room for the first extents that a Mac records. This tree can never grow. */
const FEWEST_EXTENTS_NODES = 4;
const MOST_SPARE_NODES = 8192;

const FLOPPY_LENGTHS = [800 * KIB, 1440 * KIB];
/** Smaller disks were MFS, and hfsutils refuses them. */
export const SMALLEST_VOLUME = 800 * KIB;
/** Systems before 7.5 mount nothing larger. */
export const LARGEST_FOR_OLD_SYSTEMS = 2047 * MIB;
/** Beyond this, blocks are so large that Apple's checker faults the size of a clump of four. */
export const LARGEST_VOLUME = 15 * 1024 * MIB;

export interface Contents {
  catalogNodes: number;
  forkLengths: readonly number[];
}

export interface NewGeometry {
  length: number;
  blockSize: number;
  blockCount: number;
  /** Where the first allocation block lies. */
  start: number;
  /** The two trees come first, and the forks after them. */
  extentsBlocks: number;
  catalogBlocks: number;
  freeBlocks: number;
}

/** Undefined when the contents do not fit. `length` is a multiple of 512. */
export function geometryFor(
  length: number,
  { catalogNodes, forkLengths }: Contents,
): NewGeometry | undefined {
  const sectors = length / BLOCK;
  const sectorsInBlock = 1 + Math.floor(sectors / (MAX_BLOCKS + 1));
  const blockSize = sectorsInBlock * BLOCK;
  const firstSector = FIRST_BITMAP_BLOCK + Math.ceil(Math.floor(sectors / sectorsInBlock) / (BLOCK * 8));
  const blockCount = Math.floor((sectors - firstSector - SECTORS_AT_END) / sectorsInBlock);
  const blocksOf = (bytes: number): number => Math.ceil(bytes / blockSize);
  const room = forkLengths.reduce((left, fork) => left - blocksOf(fork), blockCount);

  // A Mac gives each tree a 128th of a new volume. On a full one they make do with less.
  const usual = Math.min(Math.floor(sectors / 128), MOST_SPARE_NODES);
  for (const [extentsNodes, spareNodes] of [
    [usual, usual],
    [FEWEST_EXTENTS_NODES, 0],
  ] as const) {
    const extentsBlocks = blocksOf(extentsNodes * NODE_LENGTH);
    const catalogBlocks = blocksOf((catalogNodes + spareNodes) * NODE_LENGTH);
    const freeBlocks = room - extentsBlocks - catalogBlocks;
    // Apple's checker faults an extent that takes the last block.
    if (freeBlocks >= 1)
      return {
        length,
        blockSize,
        blockCount,
        start: firstSector * BLOCK,
        extentsBlocks,
        catalogBlocks,
        freeBlocks,
      };
  }
  return undefined;
}

/** Larger volumes have larger blocks and waste more, so sizes are tried upwards until one is enough. */
function firstThatFits(
  contents: Contents,
  least: number,
  freeShare: number,
  headLength = 0,
): NewGeometry | undefined {
  let total =
    headLength +
    Math.max(
      least,
      contents.forkLengths.reduce((sum, length) => sum + length, 0),
    );
  for (; total - headLength <= LARGEST_VOLUME; total *= 1.01) {
    const unit = total < 2 * MIB ? KIB : MIB;
    total = Math.ceil(total / unit) * unit;
    const geometry = geometryFor(total - headLength, contents);
    if (geometry && geometry.freeBlocks >= geometry.blockCount * freeShare) return geometry;
  }
  return undefined;
}

/** A volume that is enough, and makes a round size with what comes before it. Undefined when none is. */
export function lengthNeeded(contents: Contents, headLength: number): number | undefined {
  return firstThatFits(contents, SMALLEST_VOLUME, 0, headLength)?.length;
}

/** Finder needs room for its desktop database, and the user for their work. */
const FREE_SHARE = 0.15;

/** A floppy where one will do. The room to work in gives way before old systems would refuse the volume. */
export function roomyGeometry(contents: Contents): NewGeometry | undefined {
  for (const length of FLOPPY_LENGTHS) {
    const floppy = geometryFor(length, contents);
    if (floppy && floppy.freeBlocks >= floppy.blockCount * FREE_SHARE) return floppy;
  }
  const roomy = firstThatFits(contents, 2 * MIB, FREE_SHARE);
  if (roomy && roomy.length <= LARGEST_FOR_OLD_SYSTEMS) return roomy;
  return geometryFor(LARGEST_FOR_OLD_SYSTEMS, contents) ?? roomy ?? firstThatFits(contents, 2 * MIB, 0);
}

import { type ByteRange, readBytes, uint16At } from '../../model/bytes';
import { counted } from '../../model/text';
import type { FileSystem } from '../disk/disk';
import {
  type Allocation,
  allocationOf,
  type BlockExtent,
  endOf,
  locate,
  type Located,
  markOverlaps,
  setFork,
} from '../volume/allocation';
import {
  bareFolder,
  emptyFile,
  type ForkName,
  FORKS,
  unreadableVolume,
  type Volume,
  VOLUME_HEADER_AT,
} from '../volume/volume';
import { type DirectoryRecord, readDirectory } from './directory';
import { decodeVolumeInfo, FIRST_BLOCK, VOLUME_INFO_LENGTH, type VolumeInfo } from './volume-info';

const BLOCK_MAP_AT = VOLUME_HEADER_AT + VOLUME_INFO_LENGTH;

/** The block map has 12 bits for each block: the number of the next, 1 after a fork's last, or 0 if it is free. */
function nextBlock(map: Uint8Array, block: number): number {
  const index = block - FIRST_BLOCK;
  const pair = uint16At(map, (index * 3) >> 1);
  return index % 2 === 0 ? pair >> 4 : pair & 0xfff;
}

function locateChain(fork: DirectoryRecord[ForkName], map: Uint8Array, allocation: Allocation): Located {
  const extents: BlockExtent[] = [];
  const seen = new Set<number>();
  let fault: string | undefined;
  for (
    let block = fork.firstBlock;
    block >= FIRST_BLOCK && extents.length * allocation.blockSize < fork.length;
  ) {
    if (seen.has(block)) fault = `has a loop in its chain of blocks, at block ${block}`;
    if (block >= FIRST_BLOCK + allocation.blockCount)
      fault = `leads past the end of the volume, to block ${block}`;
    if (fault) break;
    seen.add(block);
    extents.push({ first: block - FIRST_BLOCK, count: 1 });
    const next = nextBlock(map, block);
    if (next === 0) fault = `lies in block ${block}, which is marked as free`;
    block = next;
  }
  const located = locate(allocation, extents, fork.length);
  return { runs: located.runs, fault: fault ?? located.fault };
}

/** `volume` starts at the boot blocks. Throws when the block map cannot be read. */
function decodeMfs(volume: ByteRange, info: VolumeInfo): Volume {
  const { name, created, backedUp, blockCount, fileCount } = info;
  const mapLength = Math.ceil((blockCount * 3) / 2);
  const allocation = allocationOf(info, volume.length);
  if (BLOCK_MAP_AT + mapLength > volume.length) throw unreadableVolume('is cut short inside its block map');
  const map = readBytes(volume, BLOCK_MAP_AT, mapLength);
  const entries = readDirectory(volume, info);

  const files = entries.map((entry) => {
    const file = emptyFile(entry.facts);
    for (const fork of FORKS) setFork(file, fork, locateChain(entry[fork], map, allocation));
    if (entry.doubt) file.damage.push(`its entry is in doubt, since ${entry.doubt}`);
    return file;
  });
  // An entry that may be left over casts no doubt on the sound file that has its blocks now.
  const sound = files.filter((_, index) => !entries[index]?.isAfterGap);
  const trials = sound.map((file) => ({ ...file, damage: [] }));
  const structures = { 'the directory': [info.directory] };
  markOverlaps(sound, structures);
  markOverlaps([...trials, ...files.filter((_, index) => entries[index]?.isAfterGap)], structures);
  const root = bareFolder(name, { created, backedUp, modified: Math.max(created, backedUp) });
  root.children = [...files];
  if (files.length < fileCount) {
    const message = `The directory is damaged: it names ${files.length} of the volume's ${counted(fileCount, 'file')}.`;
    root.children.push({ kind: 'loss', message });
  }
  return { root, notes: [] };
}

export const mfs: FileSystem = {
  find({ head, offset }) {
    const info = decodeVolumeInfo(head.subarray(VOLUME_HEADER_AT));
    return (
      info && {
        system: 'an MFS',
        offset,
        end: offset + endOf(info),
        blockSize: info.blockSize,
        read: (volume) => decodeMfs(volume, info),
      }
    );
  },
};

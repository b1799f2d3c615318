// ProDOS, the file system of the later Apple IIs, with the forked files of GS/OS.
import { type ByteRange, readBytes } from '../../model/bytes';
import { LIMITS } from '../../model/limits';
import { counted } from '../../model/text';
import type { FileSystem } from '../disk/disk';
import { littleAt } from '../disk/numbers';
import {
  type Allocation,
  allocationOf,
  type BlockExtent,
  locate,
  markOverlaps,
  setFork,
} from '../volume/allocation';
import {
  BLOCK,
  emptyFile,
  type ForkName,
  FORKS,
  type VolumeFacts,
  type Volume,
  VOLUME_HEADER_AT,
  type VolumeFile,
  type VolumeFolder,
  type VolumeItem,
} from '../volume/volume';
import {
  blockCountOf,
  decodeEntry,
  entriesOf,
  itemCountOf,
  nextBlockOf,
  startsVolumeDirectory,
  Storage,
  storageOf,
  type Stored,
  volumeFactsOf,
} from './directory';

const VOLUME_DIRECTORY = VOLUME_HEADER_AT / BLOCK;
const POINTERS = 256;
/** A forked file's key block describes each fork, and may hold the two halves of the Finder info. */
const FORK_AT: Record<ForkName, number> = { dataFork: 0, resourceFork: 256 };
const FORK = { keyBlock: 1, length: 5 };
const FINDER_HALF = { places: [8, 26], entryLength: 18, length: 16 };

class VolumeReader {
  readonly files: VolumeFile[] = [];
  readonly directoryBlocks = new Set<number>();

  constructor(
    private readonly volume: ByteRange,
    private readonly allocation: Allocation,
  ) {}

  private block(number: number): Uint8Array | undefined {
    const isThere = number < this.allocation.blockCount && (number + 1) * BLOCK <= this.volume.length;
    return isThere ? readBytes(this.volume, number * BLOCK, BLOCK) : undefined;
  }

  /** What a pointer leads to, `depth` index blocks above the data. A zero is a hole, even as a fork's first block. */
  private *extentsUnder(pointer: number, depth: number, file: VolumeFile): Generator<BlockExtent> {
    const count = POINTERS ** depth;
    const index = pointer > 0 && depth > 0 ? this.block(pointer) : undefined;
    // An index block that the image lacks passes for data, which is then found to be missing.
    if (!index) return yield { first: pointer, count, isHole: pointer === 0 };
    (file.index ??= []).push({ offset: pointer * BLOCK, length: BLOCK });
    for (let at = 0; at < POINTERS; at++)
      yield* this.extentsUnder(
        (index[at] as number) | ((index[POINTERS + at] as number) << 8),
        depth - 1,
        file,
      );
  }

  /** A fork may be longer than its blocks reach, and the rest is then a hole. */
  private *extentsOf({ storage, keyBlock }: Stored, file: VolumeFile): Generator<BlockExtent> {
    if (storage < Storage.seedling || storage > Storage.tree || keyBlock === 0) return;
    yield* this.extentsUnder(keyBlock, storage - Storage.seedling, file);
    yield { first: 0, count: POINTERS ** 2, isHole: true };
  }

  private file(facts: VolumeFacts, forks: Partial<Record<ForkName, Stored>>): VolumeFile {
    const file = emptyFile(facts);
    for (const name of FORKS) {
      const fork = forks[name];
      if (fork) setFork(file, name, locate(this.allocation, this.extentsOf(fork, file), fork.length));
    }
    this.files.push(file);
    return file;
  }

  private forkedFile(facts: VolumeFacts, key: Uint8Array): VolumeItem {
    const [dataFork, resourceFork] = FORKS.map((name) => ({
      storage: key[FORK_AT[name]] as number,
      keyBlock: littleAt(key, FORK_AT[name] + FORK.keyBlock, 2),
      length: littleAt(key, FORK_AT[name] + FORK.length, 3),
    })) as [Stored, Stored];
    if (dataFork.storage < Storage.seedling || dataFork.storage > Storage.tree)
      return { kind: 'loss', name: facts.name, message: 'The block that describes its forks is damaged.' };
    for (const at of FINDER_HALF.places) {
      const half = (key[at + 1] as number) - 1;
      if (key[at] === FINDER_HALF.entryLength && (half === 0 || half === 1))
        facts.finderInfo.set(key.subarray(at + 2, at + FINDER_HALF.entryLength), half * FINDER_HALF.length);
    }
    return this.file(facts, { dataFork, resourceFork });
  }

  private item(entry: Uint8Array, depth: number): VolumeItem {
    const { facts, ...stored } = decodeEntry(entry);
    const { storage, keyBlock } = stored;
    const { name } = facts;
    if (storage <= Storage.tree) return this.file(facts, { dataFork: stored });
    if (storage === Storage.folder) return this.folder(facts, keyBlock, depth + 1);
    if (storage === Storage.pascalArea) {
      const message = 'It is an area of Apple Pascal volumes, which Twofork does not read.';
      return { kind: 'loss', name, message, advice: 'Copy its files out with CiderPress II.' };
    }
    if (storage !== Storage.forked)
      return { kind: 'loss', name, message: `Its directory entry has the unknown storage type ${storage}.` };
    const key = this.block(keyBlock);
    if (key) return this.forkedFile(facts, key);
    return {
      kind: 'loss',
      name,
      message: 'The block that describes its forks is past the end of the image.',
    };
  }

  folder(facts: VolumeFacts, keyBlock: number, depth = 0): VolumeFolder {
    const folder: VolumeFolder = { kind: 'folder', facts, children: [] };
    // Whoever lists the volume reports the depth.
    if (depth > LIMITS.folderDepth) return folder;
    const entries: Uint8Array[] = [];
    let fault: string | undefined;
    for (let number = keyBlock; !fault && (number !== 0 || entries.length === 0);) {
      const block = this.block(number);
      const inBlock = block ? entriesOf(block) : [];
      const isHeader = storageOf(inBlock[0] ?? Uint8Array.of()) >= Storage.folderHeader;
      if (!block) fault = `block ${number} of its directory is past the end of the image`;
      else if (this.directoryBlocks.has(number)) fault = `its directory leads back to block ${number}`;
      else if (isHeader !== (number === keyBlock)) fault = `block ${number} of its directory is damaged`;
      else {
        this.directoryBlocks.add(number);
        entries.push(...inBlock);
        number = nextBlockOf(block);
      }
    }
    const [header, ...rest] = entries;
    folder.children = rest.filter((entry) => storageOf(entry) !== 0).map((entry) => this.item(entry, depth));
    const missing = header ? itemCountOf(header) - folder.children.length : 0;
    if (missing > 0) fault ??= `its directory lacks ${counted(missing, 'item')} that it counts`;
    if (fault) folder.children.push({ kind: 'loss', message: `This folder is damaged: ${fault}.` });
    return folder;
  }
}

function decodeProdos(volume: ByteRange, header: Uint8Array): Volume {
  const geometry = { start: 0, blockSize: BLOCK, blockCount: blockCountOf(header) };
  const reader = new VolumeReader(volume, allocationOf(geometry, volume.length, { hasHoles: true }));
  const root = reader.folder(volumeFactsOf(header), VOLUME_DIRECTORY);
  const directories = [...reader.directoryBlocks].map((block) => ({ offset: block * BLOCK, length: BLOCK }));
  markOverlaps(reader.files, { 'a directory': directories });
  return { root, notes: [] };
}

export const prodos: FileSystem = {
  find({ head, offset }) {
    if (!startsVolumeDirectory(head, VOLUME_HEADER_AT)) return undefined;
    const [header] = entriesOf(head.subarray(VOLUME_HEADER_AT)) as [Uint8Array];
    const end = offset + blockCountOf(header) * BLOCK;
    return {
      system: 'a ProDOS',
      offset,
      end,
      blockSize: BLOCK,
      read: (volume) => decodeProdos(volume, header),
    };
  },
};

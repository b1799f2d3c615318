import type { ByteRange } from '../../model/bytes';
import type { FileSystem, FoundVolume } from '../disk/disk';
import { allocationOf, endOf } from '../volume/allocation';
import { bareFolder, type Volume, VOLUME_HEADER_AT } from '../volume/volume';
import { HFS_CATALOG } from './catalog-records';
import { decodeMasterBlock, type MasterBlock } from './master-block';
import { HFS_TREE } from './nodes';
import { HFS_OVERFLOW } from './overflow';
import { type TreeLayouts, VolumeTrees } from './trees';

const LAYOUTS: TreeLayouts = { catalog: HFS_CATALOG, overflow: HFS_OVERFLOW, shapeAt: () => HFS_TREE };

function decodeHfs(volume: ByteRange, master: MasterBlock): Volume {
  const { name, created, modified, backedUp, script } = master;
  const trees = new VolumeTrees(volume, allocationOf(master, volume.length), LAYOUTS, master.extentsTree);
  return { ...trees.read(master.catalog, bareFolder(name, { created, modified, backedUp })), script };
}

function volumeOf(block: Uint8Array, offset: number): FoundVolume | undefined {
  const master = decodeMasterBlock(block);
  if (!master || master.embedded) return undefined;
  return {
    system: 'an HFS',
    offset,
    end: offset + endOf(master),
    blockSize: master.blockSize,
    read: (volume) => decodeHfs(volume, master),
  };
}

export const hfs: FileSystem = {
  find: ({ head, offset }) => volumeOf(head.subarray(VOLUME_HEADER_AT), offset),
  findByCopy: ({ offset }, copy) => volumeOf(copy, offset),
};

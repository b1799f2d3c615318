// HFS+ and HFSX, bare or inside an HFS volume that wraps them.
import { type ByteRange, uint16At } from '../../model/bytes';
import { type FileSystem, type FoundVolume, pageAt, type Place } from '../disk/disk';
import { decodeMasterBlock } from '../hfs/master-block';
import { NODE_LENGTH } from '../hfs/nodes';
import { NODE_LENGTH_AT } from '../hfs/tree';
import { type TreeLayouts, VolumeTrees } from '../hfs/trees';
import { allocationOf, endOf } from '../volume/allocation';
import { bareFolder, COPY_USED, unreadableVolume, type Volume, VOLUME_HEADER_AT } from '../volume/volume';
import { Attributes, ATTRIBUTES_FILE_ID } from './attributes';
import { Items } from './items';
import { journalNote } from './journal';
import { keyEnd, PLUS_CATALOG, PLUS_OVERFLOW } from './records';
import { decodeVolumeHeader, type VolumeHeader } from './volume-header';

/** For a tree whose header node is damaged. */
const USUAL_NODE_LENGTH = 4096;
/** Four for each file, at the limit on files. */
const MAX_EXTENTS = 4_000_000;

function layoutsOf(volume: ByteRange): TreeLayouts {
  return {
    catalog: PLUS_CATALOG,
    overflow: PLUS_OVERFLOW,
    shapeAt(start) {
      const stated = uint16At(pageAt(volume, start ?? -1), NODE_LENGTH_AT);
      const isSound = stated >= NODE_LENGTH && (stated & (stated - 1)) === 0;
      return { nodeLength: isSound ? stated : USUAL_NODE_LENGTH, keyEnd };
    },
  };
}

function decodeHfsPlus(volume: ByteRange, header: VolumeHeader): Volume {
  const allocation = allocationOf(header, volume.length, { maxExtents: MAX_EXTENTS });
  const trees = new VolumeTrees(volume, allocation, layoutsOf(volume), header.extentsTree);
  const { root, notes } = trees.read(header.catalog, bareFolder('', { modified: header.modified }));
  const tree =
    header.attributesTree.length > 0
      ? trees.tree(ATTRIBUTES_FILE_ID, header.attributesTree, 'the attributes tree')
      : undefined;
  const losses = new Items(volume, new Attributes(tree, allocation)).complete(root);
  const journal = journalNote(volume, header);
  return { root, notes: journal ? [journal, ...notes] : notes, losses };
}

function volumeOf(header: VolumeHeader, offset: number): FoundVolume {
  const system = header.isHfsx ? 'an HFSX' : 'an HFS+';
  return {
    system,
    offset,
    end: offset + endOf(header),
    blockSize: header.blockSize,
    read: (volume) => decodeHfsPlus(volume, header),
  };
}

/** `block` is a volume header, or the master directory block of a wrapper. */
function find({ disk, offset }: Place, block: Uint8Array): FoundVolume | undefined {
  const bare = decodeVolumeHeader(block);
  if (bare) return volumeOf(bare, offset);
  const wrapper = decodeMasterBlock(block);
  if (!wrapper?.embedded) return undefined;
  const start = offset + wrapper.start + wrapper.embedded.first * wrapper.blockSize;
  const end = start + wrapper.embedded.count * wrapper.blockSize;
  const read = (volume: ByteRange): Volume => {
    const header = decodeVolumeHeader(pageAt(volume, VOLUME_HEADER_AT));
    if (header) return decodeHfsPlus(volume, header);
    const copy = decodeVolumeHeader(pageAt(disk, end - VOLUME_HEADER_AT));
    if (!copy) throw unreadableVolume('has no readable header inside its HFS wrapper');
    const decoded = decodeHfsPlus(volume, copy);
    return { ...decoded, notes: [COPY_USED, ...decoded.notes] };
  };
  return { system: 'an HFS+', offset: start, end, blockSize: wrapper.blockSize, read };
}

export const hfsPlus: FileSystem = {
  find: (place) => find(place, place.head.subarray(VOLUME_HEADER_AT)),
  findByCopy: find,
};

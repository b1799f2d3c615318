// The extents overflow tree, which holds the extents of a fork that its catalog record has no room for.
import { uint16At, uint32At } from '../../model/bytes';
import type { BlockExtent } from '../volume/allocation';
import type { ForkName } from '../volume/volume';
import { EXTENT_RECORD_LENGTH, extentRecordAt } from './master-block';
import { DESCRIPTOR_LENGTH, type NodeFile, type TreeNode } from './nodes';
import { readTree, type Tree } from './tree';

const FORK_TYPES: Record<ForkName, number> = { dataFork: 0, resourceFork: 0xff };

/** How HFS, or HFS+, lays out the records of this tree. */
export interface OverflowLayout {
  /** Where the key ends and the extents start. */
  keyEnd: number;
  recordLength: number;
  decode(record: Uint8Array): {
    fileId: number;
    forkType: number;
    firstBlock: number;
    extents: BlockExtent[];
  };
}

const AT = { forkType: 1, fileId: 2, firstBlock: 6, extents: 8 };

export const HFS_OVERFLOW: OverflowLayout = {
  keyEnd: AT.extents,
  recordLength: AT.extents + EXTENT_RECORD_LENGTH,
  decode: (record) => ({
    fileId: uint32At(record, AT.fileId),
    forkType: record[AT.forkType] as number,
    firstBlock: uint16At(record, AT.firstBlock),
    extents: extentRecordAt(record, AT.extents),
  }),
};

const keyOf = (fileId: number, forkType: number, firstBlock: number): string =>
  `${fileId} ${forkType} ${firstBlock}`;

/** The records all have one length, so they can be found without the node's table of offsets. */
function* recordSlots({ bytes }: TreeNode, length: number): Generator<Uint8Array> {
  for (let at = DESCRIPTOR_LENGTH; at + length <= bytes.length; at += length)
    yield bytes.subarray(at, at + length);
}

export interface ForkKey {
  fileId: number;
  fork: ForkName;
}

export class Overflow {
  readonly tree: Tree;
  /** Until a fork's extents are found in it, the tree may hold anything. */
  isUsed = false;
  private readonly records = new Map<string, { extents: BlockExtent[]; doubt?: string }>();

  constructor(file: NodeFile, { keyEnd, recordLength, decode }: OverflowLayout) {
    this.tree = readTree(file, 'the extents tree');
    for (const { node, doubt } of this.tree.leaves) {
      if (!node) continue;
      for (const record of doubt ? recordSlots(node, recordLength) : (node.records ?? [])) {
        if (record.length < recordLength || file.shape.keyEnd(record) !== keyEnd) continue;
        const { fileId, forkType, firstBlock, extents } = decode(record);
        const key = keyOf(fileId, forkType, firstBlock);
        if (!doubt || !this.records.has(key)) this.records.set(key, { extents, doubt });
      }
    }
  }

  /**
   * `first`, then the fork's further extents, for as long as they are asked for. `doubts` gets a clause for
   * each record that cannot be trusted, and for one that damage may have taken.
   */
  *extentsOf({ fileId, fork }: ForkKey, first: BlockExtent[], doubts: string[] = []): Generator<BlockExtent> {
    for (let extents = first, blocks = 0; extents.length > 0;) {
      yield* extents;
      for (const { count } of extents) blocks += count;
      const record = this.records.get(keyOf(fileId, FORK_TYPES[fork], blocks));
      const doubt = record ? record.doubt : this.tree.faults[0];
      if (doubt) doubts.push(doubt);
      this.isUsed ||= record !== undefined;
      extents = record?.extents ?? [];
    }
  }
}

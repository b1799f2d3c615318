// The nodes of a B*-tree, which are alike in all the trees of HFS and HFS+.
import { type ByteRange, readBytes, uint16At, uint32At } from '../../model/bytes';
import { rangeOfValue } from '../volume/allocation';
import type { Run } from '../volume/volume';

/** On HFS. Each tree of HFS+ states its own. */
export const NODE_LENGTH = 512;
export const DESCRIPTOR_LENGTH = 14;

export const NodeKind = { index: 0, header: 1, map: 2, leaf: 0xff } as const;

export interface TreeNode {
  bytes: Uint8Array;
  kind: number;
  /** The next node of its kind and level, or 0. */
  next: number;
  /** Undefined when the table of offsets at the node's end makes no sense. */
  records: Uint8Array[] | undefined;
}

function recordsOf(bytes: Uint8Array): Uint8Array[] | undefined {
  const count = uint16At(bytes, 10);
  const tableStart = bytes.length - 2 * (count + 1);
  const offsetOf = (index: number): number => uint16At(bytes, bytes.length - 2 * (index + 1));
  if (tableStart < DESCRIPTOR_LENGTH || offsetOf(0) !== DESCRIPTOR_LENGTH) return undefined;
  const records: Uint8Array[] = [];
  for (let index = 0; index < count; index++) {
    const start = offsetOf(index);
    const end = offsetOf(index + 1);
    if (end <= start || end > tableStart) return undefined;
    records.push(bytes.subarray(start, end));
  }
  return records;
}

/** Where a record's data starts on HFS: after its key, on an even byte. */
export function keyEnd(record: Uint8Array): number {
  return ((record[0] as number) + 2) & ~1;
}

export interface TreeShape {
  nodeLength: number;
  keyEnd(record: Uint8Array): number;
}

export const HFS_TREE: TreeShape = { nodeLength: NODE_LENGTH, keyEnd };

/** A tree's file. Nodes are read when they are asked for, since most of a tree is often unused. */
export class NodeFile {
  readonly count: number;
  private readonly bytes: ByteRange;
  /** Where the parts that the image lacks start and end. */
  private readonly gaps: [number, number][] = [];

  constructor(
    volume: ByteRange,
    readonly runs: Run[],
    readonly shape: TreeShape,
  ) {
    this.bytes = rangeOfValue(volume, runs);
    this.count = Math.ceil(this.bytes.length / shape.nodeLength);
    let position = 0;
    for (const { offset, length } of runs) {
      if (offset === undefined) this.gaps.push([position, position + length]);
      position += length;
    }
  }

  /** A key of no length marks a deleted record. */
  isDeleted(record: Uint8Array): boolean {
    return this.shape.keyEnd(record) <= 2 && record[0] === 0;
  }

  /** Undefined for a node that the image does not hold. */
  read(number: number): TreeNode | undefined {
    const { nodeLength } = this.shape;
    const [start, end] = [number * nodeLength, (number + 1) * nodeLength];
    if (end > this.bytes.length || this.gaps.some(([from, to]) => from < end && to > start)) return undefined;
    const bytes = readBytes(this.bytes, start, nodeLength);
    const records = recordsOf(bytes);
    return { bytes, kind: bytes[8] as number, next: uint32At(bytes, 0), records };
  }
}

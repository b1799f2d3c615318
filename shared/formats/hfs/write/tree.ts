// Builds a B*-tree from records that are in order already.
import { allocateBytes, put16, put32, totalLength } from '../../../model/bytes';
import { DESCRIPTOR_LENGTH, keyEnd, NODE_LENGTH, NodeKind } from '../nodes';
import { HEADER } from '../tree';

const HEADER_RECORD_LENGTH = 106;
const RESERVED_RECORD_LENGTH = 128;
/** Bytes of the map of nodes in use: in the header node, and in each map node. */
const FIRST_MAP_LENGTH = 256;
const NEXT_MAP_LENGTH = 492;

/** How many records go into each node, when every node is filled. */
function fillNodes(lengths: readonly number[]): number[] {
  const counts: number[] = [];
  let room = 0;
  for (const length of lengths) {
    if (length + 2 > room) {
      counts.push(0);
      room = NODE_LENGTH - DESCRIPTOR_LENGTH - 2;
    }
    room -= length + 2;
    counts.push((counts.pop() as number) + 1);
  }
  return counts;
}

/** An index record has the longest key that the tree allows, and a node's number. */
const indexRecordLength = (keyLength: number): number => 1 + keyLength + 4;

function mapNodesFor(nodeCount: number): number {
  return Math.max(0, Math.ceil((nodeCount - FIRST_MAP_LENGTH * 8) / (NEXT_MAP_LENGTH * 8)));
}

/** The fewest nodes that hold records of these lengths. */
export function nodesNeeded(lengths: readonly number[], keyLength: number): number {
  let level = fillNodes(lengths).length;
  let count = 1 + level;
  while (level > 1) {
    level = fillNodes(Array<number>(level).fill(indexRecordLength(keyLength))).length;
    count += level;
  }
  let maps = 0;
  while (maps < mapNodesFor(count + maps)) maps++;
  return count + maps;
}

interface NewNode {
  kind: number;
  height: number;
  previous: number;
  next: number;
  records: readonly Uint8Array[];
}

function putNode(file: Uint8Array, number: number, { kind, height, previous, next, records }: NewNode): void {
  const node = file.subarray(number * NODE_LENGTH, (number + 1) * NODE_LENGTH);
  put32(node, 0, next);
  put32(node, 4, previous);
  node.set([kind, height], 8);
  put16(node, 10, records.length);
  let at = DESCRIPTOR_LENGTH;
  records.forEach((record, index) => {
    node.set(record, at);
    put16(node, NODE_LENGTH - 2 * (index + 1), at);
    at += record.length;
  });
  put16(node, NODE_LENGTH - 2 * (records.length + 1), DESCRIPTOR_LENGTH + totalLength(records));
}

function indexRecord(first: Uint8Array, number: number, keyLength: number): Uint8Array {
  const record = allocateBytes(indexRecordLength(keyLength));
  record.set(first.subarray(0, keyEnd(first)));
  record[0] = keyLength;
  put32(record, 1 + keyLength, number);
  return record;
}

/** A bitmap whose first `count` bits are set. */
export function leadingBits(count: number, length: number): Uint8Array {
  const bits = new Uint8Array(length).fill(0xff, 0, count >> 3);
  if (count % 8 !== 0) bits[count >> 3] = 0xff00 >> (count % 8);
  return bits;
}

/** The nodes in use, which come first in a file of `nodeCount`. The rest of the file is zeros. */
export function encodeTree(
  leafRecords: readonly Uint8Array[],
  keyLength: number,
  nodeCount: number,
): Uint8Array {
  const maps = mapNodesFor(nodeCount);
  const header = new Uint8Array(HEADER_RECORD_LENGTH);
  const nodes: NewNode[] = [];
  const numberOfNext = (): number => 1 + maps + nodes.length;

  let records = leafRecords;
  for (let height = 1; records.length > (height === 1 ? 0 : 1); height++) {
    const counts = fillNodes(records.map(({ length }) => length));
    const [first, last] = [numberOfNext(), numberOfNext() + counts.length - 1];
    const level = records;
    let taken = 0;
    records = counts.map((count) => {
      const number = numberOfNext();
      const held = level.slice(taken, (taken += count));
      const links = { previous: number > first ? number - 1 : 0, next: number < last ? number + 1 : 0 };
      nodes.push({ kind: height === 1 ? NodeKind.leaf : NodeKind.index, height, ...links, records: held });
      return indexRecord(held[0] as Uint8Array, number, keyLength);
    });
    put16(header, HEADER.depth, height);
    put32(header, HEADER.root, last);
    if (height > 1) continue;
    put32(header, HEADER.firstLeaf, first);
    put32(header, HEADER.lastLeaf, last);
  }

  const used = numberOfNext();
  put32(header, HEADER.records, leafRecords.length);
  put16(header, HEADER.nodeLength, NODE_LENGTH);
  put16(header, HEADER.keyLength, keyLength);
  put32(header, HEADER.nodes, nodeCount);
  put32(header, HEADER.freeNodes, nodeCount - used);

  const file = new Uint8Array(used * NODE_LENGTH);
  const map = leadingBits(used, FIRST_MAP_LENGTH + maps * NEXT_MAP_LENGTH);
  for (let number = 0; number <= maps; number++) {
    const end = FIRST_MAP_LENGTH + number * NEXT_MAP_LENGTH;
    const [kind, held] =
      number === 0
        ? [NodeKind.header, [header, new Uint8Array(RESERVED_RECORD_LENGTH), map.subarray(0, end)]]
        : [NodeKind.map, [map.subarray(end - NEXT_MAP_LENGTH, end)]];
    putNode(file, number, {
      kind,
      height: 0,
      previous: 0,
      next: number < maps ? number + 1 : 0,
      records: held,
    });
  }
  nodes.forEach((node, index) => putNode(file, 1 + maps + index, node));
  return file;
}

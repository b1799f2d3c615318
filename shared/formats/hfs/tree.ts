// Finds the leaves of a B*-tree. Three things name them: the index, the chain of leaves and the map of nodes
// in use. Where one of these is damaged, the others stand in for it.
import { uint16At, uint32At } from '../../model/bytes';
import { DESCRIPTOR_LENGTH, type NodeFile, NodeKind, type TreeNode } from './nodes';

export interface Leaf {
  number: number;
  /** Undefined when the image does not hold it. */
  node: TreeNode | undefined;
  /** Its record in the index, which repeats its first key. */
  indexRecord?: Uint8Array;
  /** Why its records may be wrong or out of date, as a clause. */
  doubt?: string;
}

export interface Tree {
  file: NodeFile;
  leaves: Leaf[];
  /** How many records the header says that the leaves hold. */
  statedRecords: number;
  /** Clauses, of which the first is the likeliest cause of the rest. */
  faults: string[];
  /** The first link that leads back to where it came from, as a clause. */
  loop?: string;
}

export const HEADER = {
  depth: 0,
  root: 2,
  records: 6,
  firstLeaf: 10,
  lastLeaf: 14,
  nodeLength: 18,
  keyLength: 20,
  nodes: 22,
  freeNodes: 26,
  end: 30,
};
export const NODE_LENGTH_AT = DESCRIPTOR_LENGTH + HEADER.nodeLength;
/** Which of the header node's records is the start of the map. */
const MAP_RECORD = 2;

function isSound(node: TreeNode | undefined, kind: number): node is TreeNode & { records: Uint8Array[] } {
  return node?.kind === kind && node.records !== undefined;
}

class TreeWalk {
  readonly tree: Tree;
  /** Whatever a link led to and was no sound index node: leaves, and nodes too damaged to tell. */
  private readonly reached = new Map<number, Leaf & { links: number }>();

  constructor(
    private readonly file: NodeFile,
    private readonly label: string,
  ) {
    this.tree = { file, leaves: [], statedRecords: 0, faults: [] };
  }

  private faultOf({ number, node }: Leaf): string | undefined {
    if (isSound(node, NodeKind.leaf)) return undefined;
    return `node ${number} of ${this.label} ${node ? 'is damaged' : 'is missing from the image'}`;
  }

  private reach(number: number, node: TreeNode | undefined, indexRecord?: Uint8Array): void {
    const leaf = this.reached.get(number) ?? { number, node, indexRecord, links: 0 };
    const fault = this.faultOf(leaf);
    if (fault && leaf.links === 0) this.tree.faults.push(fault);
    leaf.links++;
    this.reached.set(number, leaf);
  }

  private noteLoop(from: number, to: number): void {
    const loop = `${this.label} has a loop: node ${from} leads back to node ${to}`;
    this.tree.loop ??= loop;
    this.tree.faults.push(loop);
  }

  private followIndex(root: number): void {
    const { keyEnd } = this.file.shape;
    const seen = new Set([0]);
    const links: { from: number; to: number; record?: Uint8Array }[] = root ? [{ from: 0, to: root }] : [];
    // It grows as it is gone through, level by level, so the leaves come in order.
    for (const { from, to, record } of links) {
      if (seen.has(to)) {
        this.noteLoop(from, to);
        continue;
      }
      seen.add(to);
      const node = this.file.read(to);
      const records = isSound(node, NodeKind.index)
        ? node.records.filter((next) => !this.file.isDeleted(next))
        : [];
      if (records.length === 0 || records.some((next) => keyEnd(next) + 4 > next.length))
        this.reach(to, node, record);
      else
        links.push(...records.map((next) => ({ from: to, to: uint32At(next, keyEnd(next)), record: next })));
    }
  }

  private followChain(first: number): void {
    const seen = new Set<number>();
    for (let from = 0, to = first; to !== 0;) {
      if (seen.has(to)) return this.noteLoop(from, to);
      seen.add(to);
      const node = this.reached.get(to)?.node ?? this.file.read(to);
      this.reach(to, node);
      if (!isSound(node, NodeKind.leaf)) return;
      [from, to] = [to, node.next];
    }
  }

  /** The nodes that the map marks as in use, as far as it can be read. */
  private nodesInUse(header: TreeNode): Set<number> {
    const inUse = new Set<number>();
    let number = 0;
    for (let node = header, map = header.records?.[MAP_RECORD]; map && number < this.file.count;) {
      for (const byte of map)
        for (let bit = 0x80; bit > 0; bit >>= 1, number++) if (byte & bit) inUse.add(number);
      const next = node.next === 0 ? undefined : this.file.read(node.next);
      if (!isSound(next, NodeKind.map)) break;
      [node, map] = [next, next.records[0]];
    }
    return inUse;
  }

  /** Adds the leaves among these nodes that no link led to. */
  private gather(numbers: Iterable<number>): void {
    for (const number of numbers) {
      const node = this.reached.has(number) ? undefined : this.file.read(number);
      if (node?.kind === NodeKind.leaf) this.reached.set(number, { number, node, links: 0 });
    }
  }

  private finish(doubtOf: (number: number, links: number) => string | undefined): Tree {
    for (const leaf of this.reached.values())
      leaf.doubt = this.faultOf(leaf) ?? doubtOf(leaf.number, leaf.links);
    this.tree.leaves = [...this.reached.values()];
    return this.tree;
  }

  /** A freed leaf keeps its records, and without the header nothing tells it from a live one. */
  private withoutHeader(): Tree {
    const fault = `the header node of ${this.label} is damaged`;
    this.tree.faults.push(fault);
    this.gather(Array(this.file.count).keys());
    return this.finish(() => fault);
  }

  walk(): Tree {
    const header = this.file.read(0);
    const record = isSound(header, NodeKind.header) ? header.records[0] : undefined;
    if (
      !header ||
      !record ||
      record.length < HEADER.end ||
      uint16At(record, HEADER.nodeLength) !== this.file.shape.nodeLength
    )
      return this.withoutHeader();
    const { tree, reached } = this;
    tree.statedRecords = uint32At(record, HEADER.records);
    this.followIndex(uint32At(record, HEADER.root));
    this.followChain(uint32At(record, HEADER.firstLeaf));

    const stray = [...reached.values()].find(({ links }) => links < 2);
    if (stray) tree.faults.push(`the index and the leaves of ${this.label} disagree at node ${stray.number}`);
    if (reached.size === 0 && tree.statedRecords > 0) tree.faults.push(`${this.label} has no root node`);
    if (tree.faults.length === 0) return this.finish(() => undefined);
    const inUse = this.nodesInUse(header);
    this.gather(inUse);
    return this.finish((number, links) =>
      links === 2 || inUse.has(number) ? undefined : `node ${number} of ${this.label} is marked as unused`,
    );
  }
}

/** `label` names the tree in messages: `the catalog`. */
export function readTree(file: NodeFile, label: string): Tree {
  return new TreeWalk(file, label).walk();
}

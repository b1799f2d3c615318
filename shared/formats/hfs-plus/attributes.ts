// The attributes tree. A small value lies in its record, and a large one in extents of its own.
import { uint32At } from '../../model/bytes';
import type { Tree } from '../hfs/tree';
import { type Allocation, type BlockExtent, locate } from '../volume/allocation';
import type { Value } from '../volume/volume';
import { keyEnd, nameAt, type PlusFacts } from './records';
import { EXTENT_RECORD_LENGTH, extentRecordAt, FORK_LENGTH, forkAt } from './volume-header';

export const ATTRIBUTES_FILE_ID = 8;

const KEY = { id: 4, firstBlock: 8, name: 12 };
const INLINE = { type: 0x10, length: 12, value: 16 };
const FORK = { type: 0x20, at: 8 };
const MORE_EXTENTS = { type: 0x30, at: 8 };

type Stored = Uint8Array | ReturnType<typeof forkAt>;

export class Attributes {
  private readonly byId = new Map<number, Map<string, Stored>>();
  private readonly moreExtents = new Map<string, BlockExtent[]>();
  /** Items whose records lie next to damage, so that some of theirs may be lost. */
  private readonly besideDamage = new Set<number>();
  /** The first sign that records are missing, as a clause. */
  private fault: string | undefined;

  constructor(
    tree: Tree | undefined,
    private readonly allocation: Allocation,
  ) {
    this.fault = tree?.faults[0];
    let [count, lastId, followsDamage] = [0, 0, false];
    for (const { number, node, doubt } of tree?.leaves ?? []) {
      for (const record of doubt ? [undefined] : (node?.records ?? [])) {
        const isSound = record !== undefined && this.add(record);
        if (isSound) [count, lastId] = [count + 1, uint32At(record, KEY.id)];
        else this.fault ??= `a record in node ${number} of the attributes tree is damaged`;
        if (!isSound || followsDamage) this.besideDamage.add(lastId);
        followsDamage = !isSound;
      }
    }
    if (tree && count < tree.statedRecords)
      this.fault ??= `the attributes tree has ${count} of its ${tree.statedRecords} records`;
  }

  /** False for bytes that are no record. */
  private add(record: Uint8Array): boolean {
    const name = nameAt(record, KEY.name, keyEnd(record));
    if (!name) return false;
    const id = uint32At(record, KEY.id);
    const data = record.subarray(keyEnd(record));
    const type = uint32At(data, 0);
    if (type === MORE_EXTENTS.type && data.length >= MORE_EXTENTS.at + EXTENT_RECORD_LENGTH) {
      const key = `${id} ${uint32At(record, KEY.firstBlock)} ${name}`;
      this.moreExtents.set(key, extentRecordAt(data, MORE_EXTENTS.at));
      return true;
    }
    const inlineEnd = INLINE.value + uint32At(data, INLINE.length);
    let stored: Stored;
    // A copy, since passing a view to another thread would take the whole node along.
    if (type === INLINE.type && data.length >= inlineEnd)
      stored = new Uint8Array(data.subarray(INLINE.value, inlineEnd));
    else if (type === FORK.type && data.length >= FORK.at + FORK_LENGTH) stored = forkAt(data, FORK.at);
    else return false;
    this.byId.set(id, (this.byId.get(id) ?? new Map<string, Stored>()).set(name, stored));
    return true;
  }

  private *extentsOf(id: number, name: string, first: BlockExtent[]): Generator<BlockExtent> {
    for (let extents = first, blocks = 0; extents.length > 0;) {
      yield* extents;
      for (const { count } of extents) blocks += count;
      extents = this.moreExtents.get(`${id} ${blocks} ${name}`) ?? [];
    }
  }

  /** `damage` gets a clause for each that is not whole, and one if any may be missing. */
  of({ id, hasAttributes }: PlusFacts, damage: string[]): Map<string, Value> | undefined {
    const found = this.byId.get(id);
    if (this.fault && (found ? this.besideDamage.has(id) : hasAttributes))
      damage.push(`its attributes may be missing, since ${this.fault}`);
    if (!found) return undefined;
    const values = new Map<string, Value>();
    for (const [name, stored] of found) {
      if (stored instanceof Uint8Array) {
        values.set(name, stored);
        continue;
      }
      const { runs, fault } = locate(
        this.allocation,
        this.extentsOf(id, name, stored.extents),
        stored.length,
      );
      if (fault) damage.push(`its attribute "${name}" ${fault}`);
      values.set(name, runs);
    }
    return values;
  }
}

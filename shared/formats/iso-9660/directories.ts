// Reads one of a session's trees: the primary one, or Joliet's.
import { asciiText, type ByteRange, NO_BYTES, readBytes } from '../../model/bytes';
import { CD_SECTOR, pageAt } from '../disk/disk';
import type { Run } from '../volume/volume';
import {
  decodeRecord,
  type Descriptor,
  type DirectoryRecord,
  FLAGS,
  isOwnRecord,
  isParentRecord,
} from './records';
import { decodeSystemUse, type SystemUse } from './system-use';

/** How far into a session its root directory is looked for, when it is not where its address says. */
const ROOT_SEARCH_SECTORS = 512;
/** Room for 100,000 records in one directory. */
const MAX_DIRECTORY_BYTES = 32 * 1024 * 1024;

/** One item of a directory, with all the records that make it up. */
export interface DirectoryItem {
  record: DirectoryRecord;
  use: SystemUse;
  dataFork: DirectoryRecord[];
  /** The associated file of the same name. */
  resourceFork: DirectoryRecord[];
}

export interface Directory {
  /** Of the record that stands for the directory itself. */
  use: SystemUse;
  entries: DirectoryItem[];
  /** A clause. */
  fault?: string;
}

export class DirectoryTree {
  /** What to add to an address in the session to find it in the image. */
  private readonly shift: number;

  /** `start` is where the session starts in the image. */
  constructor(
    private readonly disk: ByteRange,
    private readonly start: number,
    readonly descriptor: Descriptor,
  ) {
    this.shift = this.findShift();
  }

  /**
   * Addresses count from the disc's start. But an image may lack what came before its session, and a session that
   * was mastered alone counts from its own start. The root directory's record of itself shows which.
   */
  private findShift(): number {
    const { root, blockSize } = this.descriptor;
    const address = root.block * blockSize;
    const isRootAt = (offset: number): boolean => {
      const record = offset > this.start ? decodeRecord(pageAt(this.disk, offset)) : undefined;
      return record !== undefined && isOwnRecord(record) && record.block === root.block;
    };
    for (const shift of [0, this.start]) if (isRootAt(address + shift)) return shift;
    for (let offset = this.start; offset < this.start + ROOT_SEARCH_SECTORS * CD_SECTOR; offset += CD_SECTOR)
      if (isRootAt(offset)) return offset - address;
    return 0;
  }

  /** Where the session ends in the image. Its size counts from its own start, or from the disc's. */
  get end(): number {
    const length = this.descriptor.blockCount * this.descriptor.blockSize;
    const isFromDisc = length > this.descriptor.root.block * this.descriptor.blockSize;
    return isFromDisc ? length + this.shift : this.start + length;
  }

  /** As much of the content as the image holds. What lies before the session belongs to an earlier one. */
  runOf({ block, length }: Pick<DirectoryRecord, 'block' | 'length'>): Run & { offset: number } {
    const address = block * this.descriptor.blockSize;
    const [offset, end] =
      address + this.shift >= this.start ? [address + this.shift, this.disk.length] : [address, this.start];
    return { offset, length: Math.max(0, Math.min(length, end - offset)) };
  }

  private bytesOf(block: number, length: number): Uint8Array {
    const run = this.runOf({ block, length });
    return run.length > 0 ? readBytes(this.disk, run.offset, run.length) : NO_BYTES;
  }

  private useOf({ systemUse }: DirectoryRecord): SystemUse {
    return decodeSystemUse(systemUse, (block, offset, length) =>
      this.bytesOf(block, Math.min(CD_SECTOR, offset + length)).subarray(offset),
    );
  }

  /** The directory that starts at this block. It states its own length. */
  read(block: number): Directory {
    const own = decodeRecord(this.bytesOf(block, CD_SECTOR));
    if (!own || !isOwnRecord(own))
      return { use: {}, entries: [], fault: 'its directory is damaged or missing from the image' };
    const bytes = this.bytesOf(block, Math.min(own.length, MAX_DIRECTORY_BYTES));
    const directory: Directory = { use: this.useOf(own), entries: [] };
    if (bytes.length < own.length) directory.fault = 'its directory is cut short';
    const byName = new Map<string, DirectoryItem>();
    for (let start = 0; start < bytes.length; start += CD_SECTOR) {
      // No record crosses the end of a sector, and zeros fill the rest. None is left empty.
      const sector = bytes.subarray(start, start + CD_SECTOR);
      for (let at = 0; at === 0 || sector[at]; at += sector[at] as number) {
        const record = decodeRecord(sector.subarray(at));
        if (!record) {
          if (sector[at] || start + CD_SECTOR < bytes.length)
            directory.fault ??= 'a record in its directory is damaged';
          break;
        }
        if (!isOwnRecord(record) && !isParentRecord(record)) this.add(record, directory.entries, byName);
      }
    }
    return directory;
  }

  /** A fork joins the latest entry of its name, unless that entry has such a fork already, and it has ended. */
  private add(record: DirectoryRecord, entries: DirectoryItem[], byName: Map<string, DirectoryItem>): void {
    const fork = record.flags & FLAGS.associated ? 'resourceFork' : 'dataFork';
    const name = asciiText(record.name);
    let entry = byName.get(name);
    const last = entry?.[fork].at(-1);
    if (
      !entry ||
      (last && !(last.flags & FLAGS.continues)) ||
      (record.flags | entry.record.flags) & FLAGS.folder
    ) {
      entries.push((entry = { record, use: {}, dataFork: [], resourceFork: [] }));
      byName.set(name, entry);
    }
    entry[fork].push(record);
    // Where the two forks' records differ, the data fork's wins.
    if (fork === 'dataFork') [entry.record, entry.use] = [record, { ...entry.use, ...this.useOf(record) }];
    else entry.use = { ...this.useOf(record), ...entry.use };
  }
}

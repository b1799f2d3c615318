import { asciiBytes, hasBytesAt, viewOf } from '../../model/bytes';

export type PlistValue = null | boolean | number | string | PlistValue[] | { [key: string]: PlistValue };

const MAGIC = asciiBytes('bplist00');
const TRAILER_LENGTH = 32;
const MAX_OBJECTS = 10_000;
const MAX_DEPTH = 32;
/** Objects may be shared, so a list can unfold to more than its length, but not by this much. */
const MAX_GROWTH = 16;

const Marker = {
  simple: 0,
  integer: 1,
  real: 2,
  date: 3,
  data: 4,
  ascii: 5,
  utf16: 6,
  uid: 8,
  array: 10,
  dictionary: 13,
};

export function isBinaryPlist(bytes: Uint8Array): boolean {
  return hasBytesAt(bytes, 0, MAGIC);
}

class Unsafe extends Error {}

class PlistWalk {
  private readonly offsetSize: number;
  private readonly referenceSize: number;
  private readonly count: number;
  private readonly table: number;
  private objectsLeft = MAX_OBJECTS;
  private bytesLeft: number;

  constructor(private readonly bytes: Uint8Array) {
    const trailer = bytes.length - TRAILER_LENGTH;
    this.offsetSize = this.unsigned(trailer + 6, 1);
    this.referenceSize = this.unsigned(trailer + 7, 1);
    this.count = this.unsigned(trailer + 8, 8);
    this.table = this.unsigned(trailer + 24, 8);
    this.bytesLeft = bytes.length * MAX_GROWTH;
    const sizesFit = [this.offsetSize, this.referenceSize].every((size) => size >= 1 && size <= 8);
    this.require(
      sizesFit && this.count <= MAX_OBJECTS && this.table + this.count * this.offsetSize <= trailer,
    );
  }

  walk(): void {
    this.visit(this.unsigned(this.bytes.length - 16, 8), 0);
  }

  private require(condition: boolean): void {
    if (!condition) throw new Unsafe();
  }

  private unsigned(position: number, size: number): number {
    this.require(position >= 0 && position + size <= this.bytes.length);
    return this.bytes.subarray(position, position + size).reduce((value, byte) => value * 256 + byte, 0);
  }

  /** Returns the object's marker. */
  private visit(reference: number, depth: number): number {
    this.require(reference < this.count && depth <= MAX_DEPTH && this.objectsLeft-- > 0);
    const offset = this.unsigned(this.table + reference * this.offsetSize, this.offsetSize);
    const head = this.unsigned(offset, 1);
    const marker = head >> 4;
    const info = head & 0xf;
    if (marker <= Marker.date || marker === Marker.uid) this.checkScalar(marker, info, offset + 1);
    else this.checkCounted(marker, info, offset + 1, depth);
    return marker;
  }

  private checkScalar(marker: number, info: number, start: number): void {
    if (marker === Marker.simple) return this.require([0, 8, 9].includes(info));
    if (marker === Marker.uid) return this.require(this.unsigned(start, info + 1) < 2 ** 31);
    this.require(info <= 3 && start + 2 ** info <= this.table);
    if (marker === Marker.real) this.require(info >= 2);
    else if (marker === Marker.date) this.require(info === 3);
    else {
      // The parser keeps 32 bits of an integer, and would show a larger one as another number.
      const value =
        info === 3 ? Number(viewOf(this.bytes).getBigInt64(start)) : this.unsigned(start, 2 ** info);
      this.require(value === (value | 0));
    }
  }

  private checkCounted(marker: number, info: number, position: number, depth: number): void {
    let start = position;
    let count = info;
    if (info === 0xf) {
      const head = this.unsigned(position, 1);
      this.require(head >> 4 === Marker.integer && (head & 0xf) <= 3);
      count = this.unsigned(position + 1, 2 ** (head & 0xf));
      start += 1 + 2 ** (head & 0xf);
    }
    if (marker === Marker.array || marker === Marker.dictionary) {
      const keys = marker === Marker.dictionary ? count : 0;
      for (let index = 0; index < keys + count; index++) {
        const member = this.visit(
          this.unsigned(start + index * this.referenceSize, this.referenceSize),
          depth + 1,
        );
        this.require(index >= keys || member === Marker.ascii || member === Marker.utf16);
      }
      return;
    }
    const length = marker === Marker.utf16 ? count * 2 : count;
    this.bytesLeft -= length;
    this.require(marker <= Marker.utf16 && start + length <= this.table && this.bytesLeft >= 0);
  }
}

/**
 * Whether a parser that trusts its input can read this binary property list: every count and offset is
 * inside it, and it has no cycle and no sharing that would unfold it into something huge.
 */
export function isSafePlist(bytes: Uint8Array): boolean {
  try {
    new PlistWalk(bytes).walk();
    return true;
  } catch (error) {
    if (error instanceof Unsafe) return false;
    throw error;
  }
}

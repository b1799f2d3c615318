// The two checksums of chunked disks. Both are CRCs that shift to the right, with different polynomials.
import type { ChunkSum } from '../../../../../shared/formats/disk/disk';
import { crc32 } from '../../zip/crc32';

export interface SumMethod {
  ofNothing: number;
  add(bytes: Uint8Array, earlier: number): number;
  addZeros(count: number, earlier: number): number;
}

const CRC_32_POLYNOMIAL = 0xedb88320;
/** Disk Copy left CRC-32's polynomial unreflected, so its sums have only 28 bits. */
const CRC_28_POLYNOMIAL = 0x04c11db7;

const shifted = (register: number, polynomial: number): number =>
  (register >>> 1) ^ (register & 1 ? polynomial : 0);

/** Of two polynomials, modulo the third. The highest bit is the constant term. */
function product(left: number, right: number, polynomial: number): number {
  let result = 0;
  for (; left !== 0; left <<= 1, right = shifted(right, polynomial)) if (left >>> 31) result ^= right;
  return result;
}

/** Each zero byte multiplies the register by x^8, so gigabytes of them take only a few dozen steps. */
function afterZeros(count: number, register: number, polynomial: number): number {
  for (let factor = 1 << 23; count > 0; count = Math.floor(count / 2)) {
    if (count % 2) register = product(register, factor, polynomial);
    factor = product(factor, factor, polynomial);
  }
  return register >>> 0;
}

let crc28Table: Int32Array | undefined;

function crc28(bytes: Uint8Array, register: number): number {
  const table = (crc28Table ??= Int32Array.from({ length: 256 }, (_, byte) =>
    afterZeros(1, byte, CRC_28_POLYNOMIAL),
  ));
  for (let at = 0; at < bytes.length; at++)
    register = (register >>> 8) ^ (table[(register ^ (bytes[at] as number)) & 0xff] as number);
  return register >>> 0;
}

export const SUM_METHODS: Record<ChunkSum['method'], SumMethod> = {
  crc32: {
    ofNothing: 0,
    add: crc32,
    addZeros: (count, earlier) => ~afterZeros(count, ~earlier, CRC_32_POLYNOMIAL) >>> 0,
  },
  crc28: {
    ofNothing: 0xffffffff,
    add: crc28,
    addZeros: (count, earlier) => afterZeros(count, earlier, CRC_28_POLYNOMIAL),
  },
};

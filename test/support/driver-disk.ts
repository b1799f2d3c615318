// A hard disk's partition map, with random bytes for a driver.
import { u16, u32 } from './apple-bytes';
import { noise } from './hfs-tools';
import { latin } from './resource-bytes';

export const DRIVER = noise(16 * 512);
const entry = (start: number, count: number, name: string, type: string) =>
  Buffer.concat(
    [
      latin('PM\0\0'),
      u32(3, start, count),
      latin(name.padEnd(32, '\0') + type.padEnd(32, '\0')),
      u32(0, count),
    ],
    512,
  );
/** Its driver lies after its volume, so that it has to move. */
export const diskWithDriver = () =>
  Buffer.concat([
    Buffer.concat([latin('ER'), u16(512), u32(216), Buffer.alloc(8), u16(1), u32(200), u16(10), u16(1)], 512),
    entry(64, 136, 'MacOS', 'Apple_HFS'),
    entry(1, 63, 'Apple', 'Apple_partition_map'),
    entry(200, 16, 'Macintosh', 'Apple_Driver43'),
    Buffer.alloc(196 * 512),
    DRIVER,
  ]);

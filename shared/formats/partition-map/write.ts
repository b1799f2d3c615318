// Wraps a volume in Apple's partition map, with the drivers of a disk that the user has.
import { asciiBytes, type ByteRange, put16, put32, readBytes, uint16At, uint32At } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { BLOCK } from '../volume/volume';
import { AT, DRIVER_SIGNATURE, ENTRY_SIGNATURE, isEntryAt, MAX_PARTITIONS, textAt } from './partition-map';

const DESCRIPTOR = { blockSize: 2, blockCount: 4, driverCount: 16, drivers: 18, driverLength: 8 };
const ENTRY = { count: 4, dataLength: 84, status: 88 };
/** Apple's tools make room for this many entries. */
const MAP_BLOCKS = 63;
const MOST_DRIVERS = 32;
/** Real ones have tens of kilobytes. */
const LARGEST_DRIVER = 1024 * 1024;
/** Valid, allocated, in use, readable and writable. */
const USABLE = 0x37;
const IS_DRIVER = /^Apple_(Driver|FWDriver|Patches)/i;

export interface Drivers {
  descriptor: Uint8Array;
  partitions: { entry: Uint8Array; content: Uint8Array }[];
  /** The flags of the disk's own volume, some of which are private to its driver. */
  volumeStatus: number;
}

function refusal(cause: string): TwoforkError {
  return new TwoforkError(
    'unsupported',
    cause,
    'Choose the raw image of a hard disk that your Mac can start from.',
  );
}

const startOf = (entry: Uint8Array): number => uint32At(entry, AT.start);

/** Where the descriptor names each driver's first block. */
function driverFields(descriptor: Uint8Array): number[] {
  const count = Math.min(uint16At(descriptor, DESCRIPTOR.driverCount), MOST_DRIVERS);
  return Array.from({ length: count }, (_, index) => DESCRIPTOR.drivers + index * DESCRIPTOR.driverLength);
}

function holds(entry: Uint8Array, block: number): boolean {
  return block >= startOf(entry) && block < startOf(entry) + uint32At(entry, AT.length);
}

export function readDrivers(disk: ByteRange): Drivers {
  const entries: Uint8Array[] = [];
  for (let at = BLOCK; at + BLOCK <= disk.length && entries.length < MAX_PARTITIONS; at += BLOCK) {
    const entry = readBytes(disk, at, BLOCK);
    if (!isEntryAt(entry, 0)) break;
    if (entries.push(entry) === uint32At(entries[0] as Uint8Array, ENTRY.count)) break;
  }
  if (entries.length === 0) throw refusal('It has no partition map, and so no driver.');
  const descriptor = readBytes(disk, 0, BLOCK);
  const drivers = entries.filter((entry) => IS_DRIVER.test(textAt(entry, AT.type)));
  const firstBlocks = driverFields(descriptor).map((at) => uint32At(descriptor, at));
  if (uint16At(descriptor, 0) !== DRIVER_SIGNATURE || firstBlocks.length === 0 || drivers.length === 0)
    throw refusal('Its partition map holds no driver.');
  if (uint16At(descriptor, DESCRIPTOR.blockSize) !== BLOCK) throw refusal("Its driver is not a hard disk's.");
  if (
    drivers.length > MOST_DRIVERS ||
    !firstBlocks.every((block) => drivers.some((entry) => holds(entry, block)))
  )
    throw refusal('Its first block and its partition map disagree on where its drivers lie.');

  const partitions = drivers.map((entry) => {
    const [start, length] = [startOf(entry) * BLOCK, uint32At(entry, AT.length) * BLOCK];
    if (start + length > disk.length) throw refusal('Its driver is cut short.');
    if (length > LARGEST_DRIVER) throw refusal('Its driver is larger than 1 MiB.');
    return { entry, content: readBytes(disk, start, length) };
  });
  const volume = entries.find((entry) => /^Apple_HFS$/i.test(textAt(entry, AT.type)));
  return { descriptor, partitions, volumeStatus: (volume ? uint32At(volume, ENTRY.status) : 0) | USABLE };
}

function newEntry(name: string, type: string, blocks: number, status: number): Uint8Array {
  const entry = new Uint8Array(BLOCK);
  put16(entry, 0, ENTRY_SIGNATURE);
  put32(entry, AT.length, blocks);
  entry.set(asciiBytes(name), AT.name);
  entry.set(asciiBytes(type), AT.type);
  put32(entry, ENTRY.dataLength, blocks);
  put32(entry, ENTRY.status, status);
  return entry;
}

/** How many bytes come before the volume. */
export function deviceHeadLength({ partitions }: Drivers): number {
  return partitions.reduce((length, { content }) => length + content.length, (1 + MAP_BLOCKS) * BLOCK);
}

/** All that comes before the volume: the descriptor, the map and the drivers. */
export function encodeDeviceHead(drivers: Drivers, volumeLength: number): Uint8Array {
  const { descriptor, partitions, volumeStatus } = drivers;
  const head = new Uint8Array(deviceHeadLength(drivers));
  head.set(descriptor);
  put32(head, DESCRIPTOR.blockCount, (head.length + volumeLength) / BLOCK);
  const all: { entry: Uint8Array; content?: Uint8Array }[] = [
    { entry: newEntry('Apple', 'Apple_partition_map', MAP_BLOCKS, USABLE) },
    ...partitions,
    { entry: newEntry('MacOS', 'Apple_HFS', volumeLength / BLOCK, volumeStatus) },
  ];
  let block = 1;
  all.forEach(({ entry, content }, index) => {
    const at = (index + 1) * BLOCK;
    head.set(entry, at);
    put32(head, at + ENTRY.count, all.length);
    put32(head, at + AT.start, block);
    if (content) {
      head.set(content, block * BLOCK);
      for (const field of driverFields(descriptor).filter((each) => holds(entry, uint32At(descriptor, each))))
        put32(head, field, uint32At(descriptor, field) - startOf(entry) + block);
    }
    block += uint32At(entry, AT.length);
  });
  return head;
}

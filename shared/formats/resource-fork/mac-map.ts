// The Resource Manager's layout: Inside Macintosh, More Macintosh Toolbox, "Resource File Format".
import { type ByteRange, readBytes, uint32At, viewOf } from '../../model/bytes';
import { flagNames } from '../../model/finder-info';
import { decodeMacRoman } from '../../model/text';
import { ForkBuilder } from './fork-builder';
import { type ResourceFork, resourceLabel } from './resource';

export const FORK_HEADER_LENGTH = 16;
export const USUAL_DATA_OFFSET = 256;
export const MAP_HEADER_LENGTH = 28;
export const TYPE_LENGTH = 8;
export const REFERENCE_LENGTH = 12;
export const NO_NAME = 0xffff;
/** As far as the map's 16-bit offsets and counts can reach, whatever length it claims. */
const MAP_REACH = 2 * 0xffff + 0x10000 * REFERENCE_LENGTH;

export const RESOURCE_FLAGS = {
  systemHeap: 0x40,
  purgeable: 0x20,
  locked: 0x10,
  protected: 0x08,
  preload: 0x04,
  compressed: 0x01,
};

interface ForkHeader {
  dataOffset: number;
  mapOffset: number;
  dataLength: number;
  mapLength: number;
}

function decodeHeader(head: Uint8Array): ForkHeader {
  return {
    dataOffset: uint32At(head, 0),
    mapOffset: uint32At(head, 4),
    dataLength: uint32At(head, 8),
    mapLength: uint32At(head, 12),
  };
}

/** There is no magic number: a map is known by the usual data offset, or by a header that adds up. */
export function looksLikeMacFork(head: Uint8Array, forkLength: number): boolean {
  if (head.length >= 4 && uint32At(head, 0) === USUAL_DATA_OFFSET) return true;
  if (head.length < FORK_HEADER_LENGTH) return false;
  const { dataOffset, mapOffset, dataLength, mapLength } = decodeHeader(head);
  return (
    Math.min(dataOffset, mapOffset) >= FORK_HEADER_LENGTH &&
    mapLength >= MAP_HEADER_LENGTH &&
    Math.max(dataOffset + dataLength, mapOffset + mapLength) <= forkLength
  );
}

interface MapState {
  fork: ByteRange;
  header: ForkHeader;
  map: Uint8Array;
  view: DataView;
  builder: ForkBuilder;
}

function readReference({ fork, header, map, view, builder }: MapState, type: string, position: number): void {
  const id = view.getInt16(position);
  let name: Uint8Array | undefined;
  if (view.getUint16(position + 2) !== NO_NAME) {
    const start = view.getUint16(26) + view.getUint16(position + 2) + 1;
    const end = start + (map[start - 1] ?? 0);
    if (end <= map.length) name = map.subarray(start, end);
    else {
      const message = `the name of ${resourceLabel({ type, id })} lies outside the resource map`;
      builder.report(message, header.mapOffset + position + 2);
    }
  }
  const flags = flagNames(view.getUint8(position + 4), RESOURCE_FLAGS);
  const offset = header.dataOffset + (view.getUint32(position + 4) & 0xffffff) + 4;
  const length = offset <= fork.length ? uint32At(readBytes(fork, offset - 4, 4), 0) : 0;
  // The Resource Manager does not hold a resource to the header's data length, so neither does this.
  const limit = header.mapOffset >= header.dataOffset ? header.mapOffset : fork.length;
  builder.add({ type, id, name, flags, offset }, length, limit);
}

function readTypeList(state: MapState, wanted: (type: string) => boolean): void {
  const { header, map, view, builder } = state;
  const report = (message: string, position: number): void =>
    builder.report(message, header.mapOffset + position);
  const list = view.getUint16(24);
  if (list < MAP_HEADER_LENGTH || list + 2 > map.length) {
    return report('the type list lies outside the resource map', 24);
  }
  const declared = (view.getUint16(list) + 1) & 0xffff;
  const room = Math.floor((map.length - list - 2) / TYPE_LENGTH);
  if (declared > room) report(`the resource map lists ${declared} types, but has room for ${room}`, list);

  // Types that share references could otherwise multiply a small map into millions of resources.
  let referencesLeft = Math.floor(map.length / REFERENCE_LENGTH);
  let firstReference = Infinity;
  for (let index = 0; index < Math.min(declared, room); index++) {
    const position = list + 2 + index * TYPE_LENGTH;
    // With a wrong count, the list ends where the references start.
    if (position >= firstReference) {
      if (declared <= room) report(`the resource map lists ${declared} types, but holds ${index}`, list);
      break;
    }
    const type = decodeMacRoman(map.subarray(position, position + 4));
    const listed = (view.getUint16(position + 4) + 1) & 0xffff;
    const start = list + view.getUint16(position + 6);
    const fitting = start < position + TYPE_LENGTH ? 0 : Math.floor((map.length - start) / REFERENCE_LENGTH);
    const count = Math.max(0, Math.min(listed, fitting, referencesLeft));
    if (count < listed) {
      report(`the resource map lists ${listed} of type '${type}', but has room for ${count}`, position + 4);
    }
    if (count > 0) firstReference = Math.min(firstReference, start);
    referencesLeft -= count;
    if (!wanted(type)) continue;
    for (let item = 0; item < count; item++) readReference(state, type, start + item * REFERENCE_LENGTH);
  }
}

export function decodeMacFork(
  fork: ByteRange,
  head: Uint8Array,
  wanted: (type: string) => boolean,
): ResourceFork {
  const builder = new ForkBuilder(fork);
  const stop = (message: string, offset: number): ResourceFork => {
    builder.report(message, offset);
    return builder.finish('mac');
  };
  if (head.length < FORK_HEADER_LENGTH) return stop("the resource fork's header is cut short", head.length);
  const header = decodeHeader(head);
  const { mapOffset, mapLength } = header;
  if (mapOffset < FORK_HEADER_LENGTH) return stop("the resource map overlaps the fork's header", 4);
  if (mapOffset >= fork.length) {
    return stop(`the resource map starts at byte ${mapOffset}, past the end of a fork of ${fork.length}`, 4);
  }
  if (mapLength < MAP_HEADER_LENGTH) return stop(`the resource map is only ${mapLength} bytes long`, 12);

  const present = Math.min(mapLength, fork.length - mapOffset);
  if (present < mapLength) {
    builder.report(
      `the resource map is cut short: ${present} of its ${mapLength} bytes are there`,
      mapOffset,
    );
  }
  // Some writers end an empty map after its header, with no count of types.
  if (present > MAP_HEADER_LENGTH) {
    const map = readBytes(fork, mapOffset, Math.min(present, MAP_REACH));
    readTypeList({ fork, header, map, view: viewOf(map), builder }, wanted);
  }
  return builder.finish('mac');
}

// The Apple IIgs Resource Manager's layout. It is little-endian, and its types are numbers.
import { type ByteRange, readBytes, viewOf } from '../../model/bytes';
import { ForkBuilder } from './fork-builder';
import type { ResourceFork } from './resource';

const HEADER_LENGTH = 140;
const MAP_HEADER_LENGTH = 32;
const REFERENCE_LENGTH = 20;
const MAX_REFERENCES = 0x10000;

/** The header starts with version 0, and the map repeats its own offset. */
export function looksLikeIigsFork(fork: ByteRange, head: Uint8Array): boolean {
  if (fork.length < HEADER_LENGTH || viewOf(head).getUint32(0) !== 0) return false;
  const mapOffset = viewOf(head).getUint32(4, true);
  if (mapOffset < HEADER_LENGTH || mapOffset + MAP_HEADER_LENGTH > fork.length) return false;
  return viewOf(readBytes(fork, mapOffset + 6, 4)).getUint32(0, true) === mapOffset;
}

export function decodeIigsFork(
  fork: ByteRange,
  head: Uint8Array,
  wanted: (type: string) => boolean,
): ResourceFork {
  const builder = new ForkBuilder(fork);
  const mapOffset = viewOf(head).getUint32(4, true);
  const map = viewOf(readBytes(fork, mapOffset, MAP_HEADER_LENGTH));
  const start = mapOffset + map.getUint16(14, true);
  const listed = map.getUint32(24, true);
  const room = Math.max(0, Math.floor((fork.length - start) / REFERENCE_LENGTH));
  const count = Math.min(listed, room, MAX_REFERENCES);
  if (count < listed) {
    builder.report(`the resource map lists ${listed} resources, but has room for ${count}`, mapOffset + 24);
  }
  const index = viewOf(readBytes(fork, start, count * REFERENCE_LENGTH));
  for (let position = 0; position < index.byteLength; position += REFERENCE_LENGTH) {
    const number = index.getUint16(position, true);
    if (number === 0) break;
    const type = `$${number.toString(16).toUpperCase().padStart(4, '0')}`;
    if (!wanted(type)) continue;
    const id = index.getUint32(position + 2, true);
    const offset = index.getUint32(position + 6, true);
    builder.add({ type, id, flags: [], offset }, index.getUint32(position + 12, true), fork.length);
  }
  return builder.finish('iigs');
}

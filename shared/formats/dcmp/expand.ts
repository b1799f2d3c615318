import {
  type ByteRange,
  hasBytesAt,
  lazyRange,
  rangeOf,
  readBytes,
  readHead,
  uint32At,
} from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { CONTENT_LIMITS, requireWithin } from '../content-limits';
import { Cursor, unsupported } from '../cursor';
import type { Resource } from '../resource-fork/resource';
import { canDecompress, decompress, decompressorOf } from './decompress';

const SIGNATURE = Uint8Array.of(0xa8, 0x9f, 0x65, 0x72);
const HEADER_LENGTH = 18;

/** Undefined unless it is compressed. The flag alone does not say so: some programs use it for other ends. */
function headerOf({ flags, data }: Resource): Uint8Array | undefined {
  if (!flags.includes('compressed')) return undefined;
  const header = readHead(data, HEADER_LENGTH);
  return header.length === HEADER_LENGTH && hasBytesAt(header, 0, SIGNATURE) ? header : undefined;
}

function limitFor(stored: ByteRange): number {
  return Math.min(CONTENT_LIMITS.expandedBytes, stored.length * CONTENT_LIMITS.expansionRatio);
}

function expand(header: Uint8Array, stored: ByteRange): Uint8Array {
  if (!canDecompress(header)) {
    throw unsupported(`It is compressed by 'dcmp' ${decompressorOf(header)}; only 0, 1 and 2 are read.`);
  }
  const length = uint32At(header, 8);
  requireWithin(length, limitFor(stored), 'expanded byte');
  return decompress(header, new Cursor(readBytes(stored), HEADER_LENGTH), length);
}

/** What a Mac would load. Throws a `TwoforkError` when it cannot be expanded. */
export function expandedData(resource: Resource): ByteRange {
  const header = headerOf(resource);
  return header ? rangeOf(expand(header, resource.data)) : resource.data;
}

const withData = (resource: Resource, data: ByteRange): Resource => ({
  ...resource,
  flags: resource.flags.filter((flag) => flag !== 'compressed'),
  data,
});

/** The resource as if it had never been compressed, or as it is stored when it cannot be expanded. */
export function expandedIfPossible(resource: Resource): Resource {
  if (!resource.flags.includes('compressed')) return resource;
  try {
    return withData(resource, expandedData(resource));
  } catch (error) {
    if (error instanceof TwoforkError) return resource;
    throw error;
  }
}

/** Only the latest is kept, so that a fork's expansions are never all in memory. */
let latest: { resource: Resource; bytes: Uint8Array } | undefined;

/** Like `expandedIfPossible`, but the work is done, and any fault is thrown, when the data is read. */
export function expandedOnDemand(resource: Resource): Resource {
  const header = headerOf(resource);
  if (!header) return resource.flags.includes('compressed') ? withData(resource, resource.data) : resource;
  // A length past the limit is refused on reading, and must not make a reader take that much memory first.
  const length = Math.min(uint32At(header, 8), limitFor(resource.data));
  const read = (target: Uint8Array, position: number): void => {
    if (latest?.resource !== resource) latest = { resource, bytes: expand(header, resource.data) };
    target.set(latest.bytes.subarray(position, position + target.length));
  };
  return withData(resource, lazyRange(length, read));
}

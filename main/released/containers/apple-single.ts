// The first release gave each Mac file of a container as AppleSingle.
import { encodeTable } from '../../../shared/formats/apple-file/encode';
import { type Descriptor, shapeOf } from '../../../shared/formats/apple-file/layout';
import { totalLength } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { MAX_UINT32 } from '../../../shared/model/limits';
import { EntryId } from '../../../shared/model/mac-file';
import type { ClassicMetadata } from '../../stores/containers/classic-metadata';
import type { Piece } from '../../stores/containers/pieces';

export function appleSinglePieces(
  { entries, dialect }: ClassicMetadata,
  dataFork: Piece[],
  resourceFork: Piece[],
): Piece[] {
  const descriptors: Descriptor[] = [];
  const list = (id: number, length: number): void =>
    void (length > 0 && descriptors.push({ id, offset: 0, length }));
  entries.forEach((bytes, id) => list(id, bytes.length));
  const entryBytes = totalLength(descriptors);
  list(EntryId.dataFork, totalLength(dataFork));
  list(EntryId.resourceFork, totalLength(resourceFork));

  const { headerLength, descriptorLength } = shapeOf(dialect);
  let offset = headerLength + descriptors.length * descriptorLength;
  // A buffer of its own: passing a view to another thread would copy the whole buffer behind it.
  const start = new Uint8Array(offset + entryBytes);
  for (const descriptor of descriptors) {
    if (Math.max(offset, descriptor.length) > MAX_UINT32)
      throw new TwoforkError('limit', 'Its forks reach past 4 GiB.');
    if (offset < start.length) start.set(entries.get(descriptor.id) ?? [], offset);
    descriptor.offset = offset;
    offset += descriptor.length;
  }
  start.set(encodeTable('single', dialect, dialect.home, descriptors));
  return [start, ...dataFork, ...resourceFork];
}

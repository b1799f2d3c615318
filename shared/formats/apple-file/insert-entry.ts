import { type ByteRange, rangeOf, readBytes, sliceRange, viewOf } from '../../model/bytes';
import type { Encoded } from './encode';
import { type AppleFileLayout, shapeOf } from './layout';

/**
 * The file with one more entry, which goes first and takes the place of any with its id. Every other byte is kept
 * and only moves, so the file must have no attribute block, whose offsets count from the start of the file.
 */
export function withEntryInserted(
  file: ByteRange,
  layout: AppleFileLayout,
  id: number,
  bytes: Uint8Array,
): Encoded {
  const { dialect, littleEndian, tableEnd } = layout;
  const { headerLength, idLength, descriptorLength } = shapeOf(dialect);
  const others = layout.descriptors.filter((descriptor) => descriptor.id !== id);
  const table = new Uint8Array(headerLength + (others.length + 1) * descriptorLength);
  const shift = table.length + bytes.length - tableEnd;
  const descriptors = [
    { id, offset: table.length, length: bytes.length },
    ...others.map((each) => (each.offset === 0 ? each : { ...each, offset: each.offset + shift })),
  ];
  const view = viewOf(table);
  table.set(readBytes(file, 0, headerLength));
  view.setUint16(headerLength - 2, descriptors.length, littleEndian);
  descriptors.forEach((descriptor, index) => {
    const at = headerLength + index * descriptorLength;
    view[idLength === 2 ? 'setUint16' : 'setUint32'](at, descriptor.id, littleEndian);
    view.setUint32(at + idLength, descriptor.offset, littleEndian);
    view.setUint32(at + idLength + 4, descriptor.length, littleEndian);
  });
  return [rangeOf(table), rangeOf(bytes), sliceRange(file, tableEnd)];
}

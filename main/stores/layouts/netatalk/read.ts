import { type AppleFile, decodeAppleFile } from '../../../../shared/formats/apple-file/decode';
import { entriesAsRead, METADATA_ATTRIBUTE } from '../../../../shared/formats/netatalk/headers';
import type { ByteRange } from '../../../../shared/model/bytes';

/** Takes the metadata attribute out of the map. A value that is no AppleDouble header stays an ordinary attribute. */
export function takeMetadata(attributes: Map<string, ByteRange>): AppleFile | undefined {
  const value = attributes.get(METADATA_ATTRIBUTE);
  const header = value && decodeAppleFile(value);
  if (header?.layout.kind !== 'double' || header.dataFork.length > 0) return undefined;
  attributes.delete(METADATA_ATTRIBUTE);
  header.metadata.entries = entriesAsRead(header.metadata.entries);
  header.damage = header.damage.map(({ message }) => ({ message: `in ${METADATA_ATTRIBUTE}, ${message}` }));
  return header;
}

import { isPlaceholderFork } from '../../../../shared/formats/apple-file/decode';
import { type ByteRange, readBytes } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { FINDER_INFO_LENGTH, fitFinderInfo } from '../../../../shared/model/finder-info';
import { LIMITS } from '../../../../shared/model/limits';
import {
  emptyMetadata,
  EntryId,
  FINDER_INFO_ATTRIBUTE,
  type MacMetadata,
  RESOURCE_FORK_ATTRIBUTE,
} from '../../../../shared/model/mac-file';
import { formatSize } from '../../../../shared/model/text';

/** The metadata that these native attributes stand for. */
export function decodeNativeAttributes(attributes: ReadonlyMap<string, ByteRange>): MacMetadata {
  const metadata = emptyMetadata();
  let room: number = LIMITS.metadataBytes;
  for (const [name, value] of attributes) {
    if (name === RESOURCE_FORK_ATTRIBUTE) {
      if (!isPlaceholderFork(value)) metadata.resourceFork = value;
      continue;
    }
    room -= value.length;
    if (room < 0 || attributes.size > LIMITS.attributes) {
      const limit = `${LIMITS.attributes} attributes and ${formatSize(LIMITS.metadataBytes)}`;
      throw new TwoforkError('limit', `Its attributes are past the limit of ${limit}.`);
    }
    const bytes = readBytes(value);
    if (name !== FINDER_INFO_ATTRIBUTE) metadata.attributes.set(name, bytes);
    else
      metadata.entries.set(
        EntryId.finderInfo,
        bytes.length > FINDER_INFO_LENGTH ? bytes : fitFinderInfo(bytes),
      );
  }
  return metadata;
}

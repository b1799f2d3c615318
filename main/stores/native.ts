import { isPlaceholderFork } from '../../shared/formats/apple-file/decode';
import { encodeMacosHeader } from '../../shared/formats/apple-file/encode';
import { type ByteRange, rangeOf, readBytes } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { FINDER_INFO_LENGTH, fitFinderInfo } from '../../shared/model/finder-info';
import { LIMITS } from '../../shared/model/limits';
import {
  emptyMetadata,
  EntryId,
  FINDER_INFO_ATTRIBUTE,
  type MacMetadata,
  RESOURCE_FORK_ATTRIBUTE,
} from '../../shared/model/mac-file';
import { formatSize } from '../../shared/model/text';
import { headerPath } from '../../shared/naming/sidecars';
import { platform } from '../platform/current';
import { macosMetadataFor } from './apple-files';
import { serverReading } from './servers';
import type { Store } from './store';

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

function isKeptNatively(name: string, value: Uint8Array): boolean {
  return platform().keepsAttribute(name, value) && !serverReading.isServerAttribute?.(name);
}

export const nativeStore: Store = {
  shape: ({ mayOverflow }, { ifTooBig }) => (mayOverflow && ifTooBig === 'sidecar' ? { header: 'dot' } : {}),
  lay(file, placement, { carry }) {
    const { metadata, readsBackAs } = macosMetadataFor(file, placement, {
      carry,
      wrapped: false,
      accepts: isKeptNatively,
      keptFinderInfo: platform().keptFinderInfo,
    });
    const attributes = new Map<string, ByteRange>();
    const finderInfo = metadata.entries.get(EntryId.finderInfo);
    if (finderInfo) attributes.set(FINDER_INFO_ATTRIBUTE, rangeOf(finderInfo));
    const smallestFirst = [...metadata.attributes].sort(([, a], [, b]) => a.length - b.length);
    for (const [name, value] of smallestFirst) attributes.set(name, rangeOf(value));
    if (file.resourceFork.length > 0) attributes.set(RESOURCE_FORK_ATTRIBUTE, file.resourceFork);

    return {
      attributes,
      companions: [],
      overflow(rest) {
        // The Finder info goes along in any case, for the programs that read only the sidecar.
        const content = encodeMacosHeader({ ...decodeNativeAttributes(rest), entries: metadata.entries });
        return [{ path: headerPath('dot', placement.name, file.kind), content, role: { style: 'dot' } }];
      },
      readsBackAs,
    };
  },
};

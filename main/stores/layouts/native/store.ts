import { encodeMacosHeader } from '../../../../shared/formats/apple-file/encode';
import { type ByteRange, rangeOf } from '../../../../shared/model/bytes';
import { EntryId, FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE } from '../../../../shared/model/mac-file';
import { headerPath } from '../../../../shared/naming/sidecars';
import { platform } from '../../../platform/current';
import { macosMetadataFor } from '../../shown-metadata';
import { decodeNativeAttributes } from './read';
import { isServerAttribute } from '../../servers/reading';
import type { Store } from '../../store';

function isKeptNatively(name: string, value: Uint8Array): boolean {
  return platform().keepsAttribute(name, value) && !isServerAttribute(name);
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

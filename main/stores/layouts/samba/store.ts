import {
  encodeAfpInfo,
  FORK_STREAM,
  INFO_STREAM,
  streamFor,
  suitsStream,
} from '../../../../shared/formats/afp-info/afp-info';
import {
  encodeSlots,
  FORK_ATTRIBUTE,
  METADATA_ATTRIBUTE,
  METADATA_VALUE,
  NETATALK_FILLER,
} from '../../../../shared/formats/netatalk/headers';
import { attributeForStream, encodeStream, streamOf } from '../../../../shared/formats/samba/streams';
import { type ByteRange, rangeOf } from '../../../../shared/model/bytes';
import { fitFinderInfo } from '../../../../shared/model/finder-info';
import { isHostMark } from '../../../../shared/model/host-marks';
import type { Notice } from '../../../../shared/model/job';
import { EntryId, type MacFile } from '../../../../shared/model/mac-file';
import type { FruitSettings } from '../../../../shared/model/options';
import { type Attribute, type AttributeServer, attributeStore } from '../../servers/attribute-store';
import { isServerAttribute } from '../../servers/reading';
import type { FileLayout, Store } from '../../store';

type MetadataPlace = Pick<AttributeServer, 'slots' | 'metadataAttribute'>;

/** Samba leaves the filler blank, which tells a reader that the file is for Samba and not for Netatalk. */
const IN_NETATALK_ATTRIBUTE: MetadataPlace = {
  slots: METADATA_VALUE,
  metadataAttribute: (entries) => [METADATA_ATTRIBUTE, encodeSlots(METADATA_VALUE, '', entries)[0]],
};

/** The AFP_AfpInfo stream has room for the Finder info alone. */
const IN_STREAM: MetadataPlace = {
  slots: { ...METADATA_VALUE, slots: METADATA_VALUE.slots.filter(([id]) => id === EntryId.finderInfo) },
  metadataAttribute(entries) {
    const info = encodeAfpInfo(fitFinderInfo(entries.get(EntryId.finderInfo)));
    return [attributeForStream(INFO_STREAM), rangeOf(encodeStream(info))];
  },
};

/** Undefined where the fork lies in a file. */
function forkAttribute({ resource }: FruitSettings, fork: ByteRange): Attribute | undefined {
  if (fork.length === 0) return undefined;
  if (resource === 'stream') return [attributeForStream(FORK_STREAM), streamOf(fork)];
  return resource === 'xattr' ? [FORK_ATTRIBUTE, fork] : undefined;
}

const ON_SYNOLOGY: Notice = {
  code: 'fallback',
  unseen: true,
  message:
    'This is a Synology, which serves Mac metadata only from its "@eaDir" folders. Its clients will not see this form.',
};

const ONLY_ON_SOLARIS: Notice = {
  code: 'fallback',
  unseen: true,
  message:
    "Samba serves resource=xattr only on Solaris, so the server's clients will not see its resource fork.",
};

function unseenNotices({ resource, isOnSynology }: FruitSettings, file: MacFile): Notice[] {
  if (isOnSynology && !file.plain) return [ON_SYNOLOGY];
  return resource === 'xattr' && file.resourceFork.length > 0 ? [ONLY_ON_SOLARIS] : [];
}

/** Whether Samba serves the whole file as it lies, under any of its settings. */
const isServedBySamba: FileLayout['acceptsAsItIs'] = (from, attributes, headers) =>
  from === 'samba' &&
  attributes.every((name) => isServerAttribute(name) || isHostMark(name)) &&
  headers.every((layout) => layout?.filler === NETATALK_FILLER);

export function sambaStoreFor(fruit: FruitSettings = {}): Store {
  const isNative = fruit.encoding === 'native';
  const store = attributeStore({
    ...(fruit.metadata === 'stream' ? IN_STREAM : IN_NETATALK_ATTRIBUTE),
    escapes: isNative ? 'samba-native' : 'samba',
    ownAttributes: ({ resourceFork }) => ({ fork: forkAttribute(fruit, resourceFork) }),
    serves: suitsStream,
    nativeName: (name) => attributeForStream(isNative ? name : streamFor(name)),
    nativeValue: encodeStream,
  });
  return {
    ...store,
    lay(file, placement, options) {
      const layout = store.lay(file, placement, options);
      layout.notices = unseenNotices(fruit, file).concat(layout.notices ?? []);
      if (fruit.detected) layout.acceptsAsItIs = isServedBySamba;
      return layout;
    },
  };
}

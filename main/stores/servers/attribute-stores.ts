// Netatalk 3 and Samba's vfs_fruit: metadata in one native attribute, and the fork in `._name`.
// They differ in how they keep every other attribute.
import { streamFor, suitsStream } from '../../../shared/formats/afp-info/afp-info';
import {
  encodeSlots,
  FORK_FILE,
  METADATA_ATTRIBUTE,
  METADATA_VALUE,
  NETATALK_FILLER,
} from '../../../shared/formats/netatalk/headers';
import { attributeForStream, encodeStream } from '../../../shared/formats/samba/streams';
import { type ByteRange, rangeOf } from '../../../shared/model/bytes';
import { headerPath } from '../../../shared/naming/sidecars';
import { platform } from '../../platform/current';
import type { Companion, Store } from '../store';
import { attributeCompanions, fitsAttributeFile } from './netatalk2';
import { isServerAttribute } from './reading';
import { distinctIgnoringCase, shownByServer } from './shown';

interface Server {
  escapes: 'netatalk' | 'samba';
  /** Of the metadata attribute. Neither server checks it, and it tells a reader which one the file is for. */
  filler: string;
  suits(name: string): boolean;
  nativeName(name: string): string;
  nativeValue(value: Uint8Array): Uint8Array;
}

function attributeStore(server: Server): Store {
  return {
    escapes: server.escapes,
    // A server makes `._name` whenever a client adds a fork, so the name is kept free in any case.
    shape: () => ({ header: 'dot' }),
    lay(file, placement, { carry }) {
      const hasFork = file.resourceFork.length > 0;
      const shown = shownByServer(file, placement, {
        escapes: server.escapes,
        layout: METADATA_VALUE,
        carry,
        wrapped: hasFork,
        accepts: distinctIgnoringCase(
          (name, value) => server.suits(name) && platform().keepsAttribute(server.nativeName(name), value),
        ),
      });
      const [metadata] = encodeSlots(METADATA_VALUE, server.filler, shown.entries);
      const attributes = new Map<string, ByteRange>([[METADATA_ATTRIBUTE, metadata]]);
      for (const [name, value] of [...shown.attributes].sort(([, a], [, b]) => a.length - b.length)) {
        attributes.set(server.nativeName(name), rangeOf(server.nativeValue(value)));
      }
      const forkFile = (): Companion => ({
        path: headerPath('dot', placement.name, file.kind),
        content: encodeSlots(FORK_FILE, NETATALK_FILLER, shown.entries, file.resourceFork),
        role: { style: 'dot' },
      });
      const companions = hasFork ? [forkFile()] : [];

      return {
        attributes,
        essential: METADATA_ATTRIBUTE,
        companions,
        // Not into `._name`: Netatalk discards the attributes there, and Samba moves them where they do not fit.
        overflow(rest) {
          if (rest.has(METADATA_ATTRIBUTE)) return undefined;
          const left = new Map([...shown.attributes].filter(([name]) => rest.has(server.nativeName(name))));
          if (![...left.keys()].every((name) => fitsAttributeFile(placement.name, file.kind, name)))
            return undefined;
          return [...companions, ...attributeCompanions(placement.name, file.kind, left)];
        },
        readsBackAs: shown.readsBackAs,
      };
    },
  };
}

export const netatalkStore = attributeStore({
  escapes: 'netatalk',
  filler: NETATALK_FILLER,
  suits: (name) => !isServerAttribute(name),
  nativeName: (name) => name,
  nativeValue: (value) => value,
});

export const sambaStore = attributeStore({
  escapes: 'samba',
  filler: '',
  suits: suitsStream,
  nativeName: (name) => attributeForStream(streamFor(name)),
  nativeValue: encodeStream,
});

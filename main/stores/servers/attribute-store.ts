// What Netatalk 3 and Samba's vfs_fruit have in common: metadata in one native attribute, the fork in `._name`
// or in an attribute, and every other attribute in one of its own.
import {
  encodeSlots,
  FORK_FILE,
  NETATALK_FILLER,
  type SlotLayout,
} from '../../../shared/formats/netatalk/headers';
import { type ByteRange, rangeOf } from '../../../shared/model/bytes';
import type { MacFile } from '../../../shared/model/mac-file';
import { headerPath } from '../../../shared/naming/sidecars';
import type { ServerEscapes } from '../../../shared/naming/types';
import { platform } from '../../platform/current';
import type { Companion, Store } from '../store';
import { allowsColons, attributeCompanions, fitsAttributeFile } from './netatalk2';
import { distinctIgnoringCase, shownByServer, wouldBeMissed } from './shown';

export type Attribute = [name: string, value: ByteRange];

export interface AttributeServer {
  escapes: ServerEscapes;
  /** The entries that its metadata attribute has room for. */
  slots: SlotLayout;
  metadataAttribute(entries: Map<number, Uint8Array>): Attribute;
  /** The attributes that it reads the fork and the Finder info from. Without `fork`, it reads `._name`. */
  ownAttributes(file: MacFile): { fork?: Attribute; finderInfo?: Attribute };
  /** Whether it can serve this attribute. Any other goes into the carrier. */
  serves(name: string, value: Uint8Array): boolean;
  nativeName(name: string): string;
  nativeValue(value: Uint8Array): Uint8Array;
}

export function attributeStore(server: AttributeServer): Store {
  return {
    escapes: server.escapes,
    // A server makes `._name` whenever a client adds a fork, so the name is kept free in any case.
    shape: () => ({ header: 'dot' }),

    lay(file, placement, { carry }) {
      const { fork, finderInfo } = server.ownAttributes(file);
      const hasForkFile = file.resourceFork.length > 0 && !fork;
      const shown = shownByServer(file, placement, {
        escapes: server.escapes,
        layout: server.slots,
        carry,
        wrapped: hasForkFile,
        accepts: distinctIgnoringCase(
          (name, value) =>
            server.serves(name, value) && platform().keepsAttribute(server.nativeName(name), value),
        ),
      });
      const metadata = server.metadataAttribute(shown.entries);
      const [essential] = metadata;
      const attributes = new Map([metadata, finderInfo, fork].filter((each) => each !== undefined));
      for (const [name, value] of [...shown.attributes].sort(([, a], [, b]) => a.length - b.length)) {
        attributes.set(server.nativeName(name), rangeOf(server.nativeValue(value)));
      }
      const forkFile = (): Companion => ({
        path: headerPath('dot', placement.name, file.kind),
        content: encodeSlots(FORK_FILE, NETATALK_FILLER, shown.entries, file.resourceFork),
        role: { style: 'dot' },
      });
      type Rest = ReadonlyMap<string, ByteRange>;
      const holdsFork = (rest: Rest): boolean => fork !== undefined && rest.has(fork[0]);
      const attributesIn = (rest: Rest): Map<string, Uint8Array> =>
        new Map([...shown.attributes].filter(([name]) => rest.has(server.nativeName(name))));
      return {
        attributes,
        essential,
        companions: hasForkFile ? [forkFile()] : [],
        // Not into `._name`: Netatalk discards the attributes there, and Samba moves them where they do not fit.
        overflow(rest) {
          if (rest.has(essential)) return undefined;
          const left = attributesIn(rest);
          if (left.size > 0 && !allowsColons(placement)) return undefined;
          if (![...left.keys()].every((name) => fitsAttributeFile(placement.name, file.kind, name)))
            return undefined;
          const forks = hasForkFile || holdsFork(rest) ? [forkFile()] : [];
          return [...forks, ...attributeCompanions(placement.name, file.kind, left)];
        },
        hidesOverflow: (rest) => holdsFork(rest) || [...attributesIn(rest)].some(wouldBeMissed),
        notices: shown.notices,
        readsBackAs: shown.readsBackAs,
      };
    },
  };
}

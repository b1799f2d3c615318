// What a file server can show of a Mac file. The rest goes into the carrier.
import { withoutPadding } from '../../../shared/formats/apple-file/entry-fields';
import { entriesInGeneration } from '../../../shared/formats/apple-file/generations';
import { pack } from '../../../shared/formats/carrier/pack';
import { entriesAsRead, type SlotLayout, slottedEntries } from '../../../shared/formats/netatalk/headers';
import { spellsName } from '../../../shared/model/encodings';
import { finderInfoOf } from '../../../shared/model/file-info';
import { fitFinderInfo } from '../../../shared/model/finder-info';
import type { Notice } from '../../../shared/model/job';
import { CARRIER_ATTRIBUTE, EntryId, type MacFile, VERSION_2 } from '../../../shared/model/mac-file';
import { encodeRawName } from '../../../shared/model/text';
import { foldedName } from '../../../shared/naming/all-rules';
import { unescapeServerName } from '../../../shared/naming/server-escapes';
import type { ServerEscapes } from '../../../shared/naming/types';
import { attributeHolding } from '../../../shared/survey/attribute-worth';
import { showableAttributes, asStored } from '../shown-metadata';
import type { Placement } from '../store';

type AttributeTest = (name: string, value: Uint8Array) => boolean;

export interface ServerView {
  escapes: ServerEscapes;
  layout: SlotLayout;
  carry: boolean;
  /** A reader will find a header file. */
  wrapped: boolean;
  accepts: AttributeTest;
}

export interface Shown {
  entries: Map<number, Uint8Array>;
  /** The carrier among them. */
  attributes: Map<string, Uint8Array>;
  readsBackAs: MacFile;
  notices?: Notice[];
}

/** Of names that differ only in case, accepts the first: streams and some volumes take them for one. */
export function distinctIgnoringCase(accepts: AttributeTest): AttributeTest {
  const seen = new Set([foldedName(CARRIER_ATTRIBUTE)]);
  return (name, value) => {
    if (seen.has(foldedName(name)) || !accepts(name, value)) return false;
    seen.add(foldedName(name));
    return true;
  };
}

function entriesFor(file: MacFile, layout: SlotLayout): Map<number, Uint8Array> {
  const { entries } = entriesInGeneration(file, '2');
  entries.set(EntryId.finderInfo, fitFinderInfo(finderInfoOf(file)));
  const realName = entries.get(EntryId.realName);
  if (!realName || !spellsName(withoutPadding(realName), file.name)) {
    entries.set(EntryId.realName, encodeRawName(file.name));
  }
  return slottedEntries(layout, entries, file.modifiedMs);
}

/** Whether a person would notice that the server does not serve this attribute. */
export function wouldBeMissed([name, value]: [string, Uint8Array]): boolean {
  return name !== CARRIER_ATTRIBUTE && attributeHolding(name, value).worth !== 'housekeeping';
}

const NAMES_LISTED = 3;

function unseenNotices(
  { attributes }: MacFile,
  shown: ReadonlyMap<string, Uint8Array>,
): Notice[] | undefined {
  const unseen = [...attributes.keys()].filter((name) => !shown.has(name));
  if (unseen.length === 0) return undefined;
  const more = unseen.length > NAMES_LISTED ? ` and ${unseen.length - NAMES_LISTED} more` : '';
  const names = unseen.slice(0, NAMES_LISTED).join(', ') + more;
  const message = `The server has no place for ${names}: kept in the carrier, where its clients will not see that.`;
  return [{ code: 'fallback', message }];
}

export function shownByServer(file: MacFile, placement: Placement, view: ServerView): Shown {
  const entries = entriesFor(file, view.layout);
  const attributes = showableAttributes(file, view.accepts);
  const metadata = {
    resourceFork: file.resourceFork,
    entries: entriesAsRead(entries),
    attributes,
    dialect: VERSION_2,
  };
  const seen = { ...placement, name: unescapeServerName(view.escapes, placement.name) };
  const stored = asStored(file, seen, metadata, view.wrapped);
  const { carrier, readsBackAs } = pack(file, stored, { carry: view.carry, bareData: true });
  if (carrier) attributes.set(CARRIER_ATTRIBUTE, carrier);
  return { entries, attributes, readsBackAs, notices: carrier && unseenNotices(file, attributes) };
}

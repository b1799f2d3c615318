// What a volume records of an item, as a member's metadata.
import type { VolumeFacts, Run, Value } from '../../../../shared/formats/volume/volume';
import { NO_BYTES } from '../../../../shared/model/bytes';
import { decodeDates, encodeDates, fromMacTime } from '../../../../shared/model/dates';
import { EntryId } from '../../../../shared/model/mac-file';
import { encodeProdosInfo } from '../../../../shared/model/prodos';
import { classicMetadata } from '../classic-metadata';
import type { MemberMetadata } from '../member-content';
import type { Extent, Zeros } from '../pieces';

/** `offset` is where the volume starts. */
export function piecesOf(value: Value, offset: number): (Uint8Array | Extent | Zeros)[] {
  if (value instanceof Uint8Array) return [value];
  return value.map(({ offset: start, length }) =>
    start === undefined ? { zeros: true, length } : { offset: offset + start, length },
  );
}

export function metadataOf(facts: VolumeFacts, resourceFork: Run[], offset: number): MemberMetadata {
  const { name, accessed = 0, prodos, icon } = facts;
  // A name that is text needs no entry to keep its bytes.
  const metadata: MemberMetadata = classicMetadata({
    ...facts,
    name: typeof name === 'string' ? NO_BYTES : name,
  });
  const { entries } = metadata;
  const dates = accessed === 0 ? undefined : entries.get(EntryId.dates);
  if (dates)
    entries.set(EntryId.dates, encodeDates({ ...decodeDates(dates), accessed: fromMacTime(accessed) }));
  if (prodos) entries.set(EntryId.prodosInfo, encodeProdosInfo(prodos));
  if (icon) entries.set(EntryId.icon, icon);
  if (resourceFork.length > 0) metadata.resourceFork = piecesOf(resourceFork, offset);
  return metadata;
}

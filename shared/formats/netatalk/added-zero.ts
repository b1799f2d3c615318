// With `ea = samba`, Netatalk ends each attribute with a zero byte, as Samba does. Nothing on disk states that setting.
import { type ByteRange, readBytes, sliceRange, viewOf } from '../../model/bytes';
import { isHostMark } from '../../model/host-marks';
import { CARRIER_ATTRIBUTE, FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE } from '../../model/mac-file';
import { isBinaryPlist } from '../attribute-values/plist-guard';

const TRAILER_LENGTH = 32;
const LAST_USED_DATE_LENGTH = 16;
/** macOS stores these as text with no terminator. */
const TEXT_ATTRIBUTES = ['com.apple.quarantine', 'com.apple.TextEncoding'];
/** The carrier is Twofork's, and clients send the other two in calls of their own. */
const NEVER_EXTENDED = [CARRIER_ATTRIBUTE, FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE];

const endsWithZero = (value: ByteRange): boolean =>
  value.length > 0 && readBytes(sliceRange(value, value.length - 1))[0] === 0;

/** A binary property list ends with a trailer, which says where the offset table before it starts and ends. */
function isWholePlist(bytes: Uint8Array): boolean {
  const trailer = bytes.length - TRAILER_LENGTH;
  if (trailer < 0 || !isBinaryPlist(bytes)) return false;
  const view = viewOf(bytes);
  const tableLength = view.getBigUint64(trailer + 8) * BigInt(view.getUint8(trailer + 6));
  return view.getBigUint64(trailer + 24) + tableLength === BigInt(trailer);
}

/** Whether the value is of a kind whose end is known, and has exactly one zero byte after that end. */
export function showsAddedZero(name: string, value: ByteRange): boolean {
  if (!endsWithZero(value)) return false;
  if (name === 'com.apple.lastuseddate#PS') return value.length === LAST_USED_DATE_LENGTH + 1;
  return TEXT_ATTRIBUTES.includes(name) || isWholePlist(readBytes(value).subarray(0, -1));
}

/** If one of a file's attributes shows the added byte, takes it off all that the server can have written. */
export function removeAddedZeros(attributes: Map<string, ByteRange>): void {
  const servers = [...attributes].filter(([name]) => !NEVER_EXTENDED.includes(name) && !isHostMark(name));
  if (!servers.some(([name, value]) => showsAddedZero(name, value))) return;
  for (const [name, value] of servers)
    if (endsWithZero(value)) attributes.set(name, sliceRange(value, 0, value.length - 1));
}

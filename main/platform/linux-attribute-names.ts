// Linux's drivers show a Mac file's attributes under several names. NOTES.md has the table.
import {
  attributesOfStreams,
  canNameStream,
  encodeAfpInfo,
  FORK_STREAM,
  INFO_STREAM,
  streamFor,
  suitsStream,
} from '../../shared/formats/afp-info/afp-info';
import { isStreamAttribute } from '../../shared/formats/samba/streams';
import { type ByteRange, isAllZero, rangeOf, readBytes } from '../../shared/model/bytes';
import { FINDER_INFO_LENGTH } from '../../shared/model/finder-info';
import { FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE } from '../../shared/model/mac-file';

export const USER = 'user.';
export const OSX = 'osx.';
/** Samba's DOS flags and creation date, which every file made through a share has. */
export const SAMBA_ATTRIBUTE = 'user.DOSATTRIB';
export const COMPRESSION_ATTRIBUTE = 'osx.com.apple.decmpfs';

/** The last four are ntfs-3g's values of `streams_interface`. */
export type Driver =
  'unix' | 'apfs' | 'hfs' | 'kernel-ntfs' | 'ntfs-xattr' | 'ntfs-openxattr' | 'ntfs-windows' | 'ntfs-none';

/** Labels and checksums that a security module, a cluster, an overlay or a driver keeps for every file. */
const LABEL =
  /^(?:security\.(?:selinux|SMACK64|apparmor|ima|evm)$|trusted\.(?:overlay\.|SGI_ACL_|gfid|glusterfs\.)|user\.hfsfuse\.record\.)/;
const PRIVILEGED = /^(?:security\.|trusted\.|osx\.com\.apple\.system\.)/;
const STREAM_NAME = /^(?:user\.|osx\.)?AFP_(?:Resource|AfpInfo)$|[\uf001-\uf029]/i;

/** Whose an attribute is. The host's, such as an access list, is no Mac metadata. */
export function ownerOf(stored: string, driver: Driver): 'file' | 'host' | 'privileged' | 'label' {
  if (LABEL.test(stored)) return 'label';
  if (PRIVILEGED.test(stored)) return 'privileged';
  if (stored === SAMBA_ATTRIBUTE || stored === COMPRESSION_ATTRIBUTE) return 'host';
  const isStream = driver === 'ntfs-openxattr' && !stored.startsWith('system.');
  return isStream || stored.startsWith(USER) || stored.startsWith(OSX) ? 'file' : 'host';
}

const withoutNamespace = (stored: string): string => stored.replace(/^(?:user|osx)\./, '');

/** Whether a reader would give an attribute of this name another one. Samba spells its streams itself. */
export function isStreamName(name: string): boolean {
  return STREAM_NAME.test(name) && !isStreamAttribute(withoutNamespace(name));
}

export interface Translated {
  attributes: Map<string, ByteRange>;
  /** The name in the driver's list that each came from. */
  storedAs: Map<string, string>;
}

/** Gives a file's own attributes their macOS names. Of two that would share one, the second keeps its own. */
export function translate(stored: ReadonlyMap<string, ByteRange>): Translated {
  const { attributes, storedAs }: Translated = { attributes: new Map(), storedAs: new Map() };
  const add = (name: string, value: ByteRange, from: string): void => {
    attributes.set(name, value);
    storedAs.set(name, from);
  };
  const isLater = (name: string): number => Number(isStreamName(name)) * 2 + Number(!name.startsWith(USER));
  for (const [from, value] of [...stored].sort(([a], [b]) => isLater(a) - isLater(b))) {
    const bare = withoutNamespace(from);
    const own = attributes.has(bare) ? from : bare;
    const readings = isStreamName(own) ? attributesOfStreams(new Map([[own, value]])) : undefined;
    if (!readings || [...readings.keys()].some((name) => attributes.has(name))) add(own, value, from);
    else for (const [name, reading] of readings) add(name, reading, from);
  }
  return { attributes, storedAs };
}

/** The stream that Windows and macOS expect. What would not read back from it keeps its name. */
function asStream(name: string, value: ByteRange): [stream: string, content: ByteRange] {
  if (name === RESOURCE_FORK_ATTRIBUTE) return [value.length > 0 ? FORK_STREAM : name, value];
  if (name !== FINDER_INFO_ATTRIBUTE) {
    return [suitsStream(name) && !isStreamAttribute(name) ? streamFor(name) : name, value];
  }
  const finderInfo = readBytes(value);
  const suits = finderInfo.length === FINDER_INFO_LENGTH && !isAllZero(finderInfo);
  return suits ? [INFO_STREAM, rangeOf(encodeAfpInfo(finderInfo))] : [name, value];
}

/** How this driver is to store an attribute. Undefined where it would not give it back. */
export function spell(driver: Driver, name: string, value: ByteRange): [string, ByteRange] | undefined {
  if (driver === 'unix' || driver === 'kernel-ntfs') return [USER + name, value];
  if (driver === 'apfs' || driver === 'hfs') {
    // On HFS+ macOS looks for the fork in the catalog, where the driver would not put it.
    const isMisplaced = driver === 'hfs' && name === RESOURCE_FORK_ATTRIBUTE;
    return isMisplaced || ownerOf(OSX + name, driver) !== 'file' ? undefined : [OSX + name, value];
  }
  const [stream, content] = asStream(name, value);
  if (!canNameStream(stream) || (driver === 'ntfs-windows' && stream.includes(':'))) return undefined;
  const isTakenAsItIs =
    driver === 'ntfs-openxattr' && withoutNamespace(stream) === stream && ownerOf(stream, driver) === 'file';
  return [isTakenAsItIs ? stream : USER + stream, content];
}

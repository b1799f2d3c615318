import { viewOf } from '../../model/bytes';
import { flagNames, LABELS } from '../../model/finder-info';
import { decodeStrictUtf8 } from '../../model/text';
import { withoutPadding } from '../apple-file/entry-fields';
import { isBinaryPlist, type PlistValue } from './plist-guard';

export interface FinderTag {
  name: string;
  colour: (typeof LABELS)[number];
}

export type AttributeValue =
  | { kind: 'tags'; tags: FinderTag[] }
  | { kind: 'comment'; text: string }
  | { kind: 'whereFrom'; origins: string[] }
  | { kind: 'quarantine'; flagBits: number; flags: string[]; date?: string; agent: string; event: string }
  | { kind: 'date'; date: string }
  | { kind: 'plist'; plist: PlistValue }
  | { kind: 'text'; text: string }
  | { kind: 'binary' };

/** Undefined for a property list that is broken or unsafe to read. */
export type ReadPlist = (bytes: Uint8Array) => PlistValue | undefined;

const TAGS = 'com.apple.metadata:_kMDItemUserTags';
const COMMENT = 'com.apple.metadata:kMDItemFinderComment';
const WHERE_FROM = 'com.apple.metadata:kMDItemWhereFroms';
const QUARANTINE = 'com.apple.quarantine';
const LAST_USED = 'com.apple.lastuseddate#PS';

const TITLES = new Map([
  [TAGS, 'Finder tags'],
  [COMMENT, 'Finder comment'],
  [WHERE_FROM, 'Where from'],
  [QUARANTINE, 'Quarantine'],
  [LAST_USED, 'Last opened'],
  ['com.apple.metadata:kMDItemDownloadedDate', 'Downloaded'],
  ['com.apple.TextEncoding', 'Text encoding'],
  ['com.apple.acl.text', 'Access control list'],
]);

/** As WebKit's QuarantineSPI.h names them. Apple documents none, and the other bits have no public name. */
const QUARANTINE_FLAGS = { downloaded: 0x01, sandboxed: 0x02, hard: 0x04, userApproved: 0x40 };
/** A larger value is left as bytes. */
const MAX_DECODED_BYTES = 256 * 1024;

/** What macOS uses the attribute for, where that is known. */
export function attributeTitle(name: string): string | undefined {
  return TITLES.get(name);
}

function decodeText(bytes: Uint8Array): string | undefined {
  const content = withoutPadding(bytes);
  // One closing NUL ends a C string; more than that is a number.
  const text =
    content.length > 0 && bytes.length - content.length <= 1 ? decodeStrictUtf8(content) : undefined;
  return text === undefined || /[\x00-\x08\x0e-\x1f]/.test(text) ? undefined : text;
}

function isoDate(seconds: number): string | undefined {
  const date = new Date(seconds * 1000);
  return seconds === 0 || Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

function decodeTag(stored: string): FinderTag {
  const [, name = stored, digit] = /^(.*)\n([0-7])$/s.exec(stored) ?? [];
  return { name, colour: LABELS[Number(digit)] ?? 'none' };
}

/** `flags;time;agent;event`. copyfile puts `q/` in front, and escapes a space in the agent as `\x20`. */
function decodeQuarantine(text: string): AttributeValue | undefined {
  const match = /^(?:q\/)?([0-9a-f]{4});([0-9a-f]{1,16});([^;]*)(?:;(.*))?$/is.exec(text);
  if (!match) return undefined;
  const [, bits = '', time = '', escaped = '', event = ''] = match;
  const flagBits = parseInt(bits, 16);
  const agent = escaped.replace(/(?:\\x[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.split(/\\x/i).slice(1), (hex) => parseInt(hex, 16));
    return decodeStrictUtf8(bytes) ?? run;
  });
  const flags = flagNames(flagBits, QUARANTINE_FLAGS);
  return { kind: 'quarantine', flagBits, flags, date: isoDate(parseInt(time, 16)), agent, event };
}

function fromPlist(name: string, plist: PlistValue): AttributeValue {
  if (name === COMMENT && typeof plist === 'string') return { kind: 'comment', text: plist };
  if (Array.isArray(plist) && plist.every((item) => typeof item === 'string')) {
    if (name === TAGS) return { kind: 'tags', tags: plist.map(decodeTag) };
    if (name === WHERE_FROM) return { kind: 'whereFrom', origins: plist.filter((origin) => origin !== '') };
  }
  return { kind: 'plist', plist };
}

/** Never throws: what cannot be read is `binary`. */
export function decodeAttributeValue(name: string, bytes: Uint8Array, readPlist: ReadPlist): AttributeValue {
  if (bytes.length > MAX_DECODED_BYTES) return { kind: 'binary' };
  if (isBinaryPlist(bytes)) {
    const plist = readPlist(bytes);
    return plist === undefined ? { kind: 'binary' } : fromPlist(name, plist);
  }
  if (name === LAST_USED && bytes.length === 16) {
    // A little-endian timespec.
    const date = isoDate(Number(viewOf(bytes).getBigInt64(0, true)));
    if (date) return { kind: 'date', date };
  }
  const text = decodeText(bytes);
  if (text === undefined) return { kind: 'binary' };
  if (name === COMMENT && !text.startsWith('<?xml')) return { kind: 'comment', text };
  return (name === QUARANTINE ? decodeQuarantine(text) : undefined) ?? { kind: 'text', text };
}

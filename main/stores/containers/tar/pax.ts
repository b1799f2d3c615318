// The records of a pax header. Tar libraries decode their values as text, which spoils an attribute.
import { decodeRawName } from '../../../../shared/model/text';

export interface PaxRecord {
  key: string;
  value: Buffer;
  /** Where the value lies in the tar. */
  offset: number;
}

const [SPACE, EQUALS, LINE_FEED] = [0x20, 0x3d, 0x0a];

/** Each is `LENGTH KEY=VALUE` and a line feed. Undefined when one is malformed. */
export function decodePax(bytes: Buffer, offset: number): PaxRecord[] | undefined {
  const records: PaxRecord[] = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const space = bytes.indexOf(SPACE, at);
    const digits = space < 0 ? '' : bytes.toString('latin1', at, space);
    const end = at + Number(digits);
    const equals = bytes.indexOf(EQUALS, space);
    if (!/^\d+$/.test(digits) || equals < 0 || equals >= end || bytes[end - 1] !== LINE_FEED)
      return undefined;
    const key = bytes.toString('latin1', space + 1, equals);
    records.push({ key, value: bytes.subarray(equals + 1, end - 1), offset: offset + equals + 1 });
    at = end;
  }
  return records;
}

/** The text has one character for each byte. Of several records with the key, the last wins. */
export function paxText(records: readonly PaxRecord[], key: string): string | undefined {
  for (let at = records.length - 1; at >= 0; at--)
    if (records[at]?.key === key) return records[at]?.value.toString('latin1');
  return undefined;
}

export function paxNumber(records: readonly PaxRecord[], key: string): number | undefined {
  const text = paxText(records, key);
  return text !== undefined && /^-?\d{1,15}(\.\d*)?$/.test(text) ? Number(text) : undefined;
}

const ATTRIBUTE_KEY = /^(LIBARCHIVE|SCHILY)\.xattr\.(.+)$/s;

/** Undefined for a record that holds no extended attribute. */
export function attributeOf({ key }: PaxRecord): { name: string; isBase64: boolean } | undefined {
  const [, vendor, escaped] = ATTRIBUTE_KEY.exec(key) ?? [];
  if (escaped === undefined) return undefined;
  const bytes = escaped.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return { name: decodeRawName(Buffer.from(bytes, 'latin1')), isBase64: vendor === 'LIBARCHIVE' };
}

/** The keys that are read, and those that only describe the machine that made the tar, such as owners and inodes. */
const ROUTINE_KEY =
  /^([acm]time|(link)?path|size|[ug](id|name)|(hdr)?charset|GNU\.(sparse\..*|dumpdir)|SCHILY\.(dev(major|minor)?|ino|nlink|fflags|filetype)|LIBARCHIVE\.(creationtime|symlinktype))$/;

export const isRoutineKey = (key: string): boolean => ROUTINE_KEY.test(key);

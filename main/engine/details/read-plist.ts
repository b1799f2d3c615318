import { parseBuffer } from 'bplist-parser';
import { isSafePlist, type PlistValue } from '../../../shared/formats/attribute-values/plist-guard';

/** Dates become ISO 8601 and data becomes hex, so that the value survives JSON. */
function plain(value: unknown): PlistValue {
  if (Array.isArray(value)) return value.map(plain);
  if (Buffer.isBuffer(value)) return `<${value.toString('hex')}>`;
  if (value instanceof Date) return value.toJSON();
  if (typeof value !== 'object' || value === null) return value as PlistValue;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plain(member)]));
}

/** bplist-parser follows every count and reference it is given, so the list is checked first. */
export function readPlist(bytes: Uint8Array): PlistValue | undefined {
  return isSafePlist(bytes) ? plain(parseBuffer<unknown>(Buffer.from(bytes))[0]) : undefined;
}

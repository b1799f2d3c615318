// The `name` table.
import { joinBytes, NO_BYTES, uint16At } from '../../model/bytes';
import { Platform, type ScriptDecoder } from './platforms';
import { words } from './tables';

export const NameId = { family: 1, style: 2, unique: 3, full: 4, version: 5, postScript: 6 } as const;

export interface NameRecord {
  platform: number;
  encoding: number;
  language: number;
  id: number;
  bytes: Uint8Array;
}

const RECORD_LENGTH = 12;
const MAC_ENGLISH = 0;
const WINDOWS_ENGLISH = 0x409;
/** Offsets and lengths in the table are 16 bits wide. */
const LONGEST_TABLE = 0xffff;

/** A record that points outside the table is left out: the glyphs matter more than a name. */
export function decodeNames(table: Uint8Array = NO_BYTES): NameRecord[] {
  const records: NameRecord[] = [];
  const end = Math.min(table.length, 6 + uint16At(table, 2) * RECORD_LENGTH);
  for (let at = 6; at + RECORD_LENGTH <= end; at += RECORD_LENGTH) {
    const field = (index: number): number => uint16At(table, at + index * 2);
    const start = uint16At(table, 4) + field(5);
    if (start + field(4) > table.length) continue;
    const bytes = table.subarray(start, start + field(4));
    records.push({ platform: field(0), encoding: field(1), language: field(2), id: field(3), bytes });
  }
  return records;
}

/** Each name once, in English where the font has that. */
export function textOfNames(records: NameRecord[], decoderOf: ScriptDecoder): Map<number, string> {
  const utf16 = new TextDecoder('utf-16be');
  const isEnglish = ({ language }: NameRecord): boolean => [MAC_ENGLISH, WINDOWS_ENGLISH].includes(language);
  const names = new Map<number, string>();
  for (const { platform, encoding, id, bytes } of [...records.filter(isEnglish), ...records]) {
    if (names.has(id)) continue;
    const text = platform === Platform.macintosh ? decoderOf(encoding)?.(bytes) : utf16.decode(bytes);
    const name = text?.replaceAll('\0', '').trim();
    if (name) names.set(id, name);
  }
  return names;
}

export function windowsName(id: number, encoding: number, text: string): NameRecord {
  const bytes = words(text.split('').map((unit) => unit.charCodeAt(0)));
  return { platform: Platform.windows, encoding, language: WINDOWS_ENGLISH, id, bytes };
}

/** Where not all fit, the shortest are kept: a licence can be as long as the table. */
export function encodeNames(all: NameRecord[]): Uint8Array {
  let length = 6;
  const records = [...all]
    .sort((left, right) => left.bytes.length - right.bytes.length)
    .filter(({ bytes }) => (length += RECORD_LENGTH + bytes.length) <= LONGEST_TABLE)
    .sort(
      (left, right) =>
        left.platform - right.platform ||
        left.encoding - right.encoding ||
        left.language - right.language ||
        left.id - right.id,
    );
  let end = 0;
  const fields = records.flatMap(({ platform, encoding, language, id, bytes }) => {
    end += bytes.length;
    return [platform, encoding, language, id, bytes.length, end - bytes.length];
  });
  const header = words([0, records.length, 6 + records.length * RECORD_LENGTH, ...fields]);
  return joinBytes([header, ...records.map(({ bytes }) => bytes)]);
}

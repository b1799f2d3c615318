// The extra fields in which zip programs for the classic Mac OS keep what a file has besides its data.
import zlib from 'node:zlib';
import { asciiText, isAllZero } from '../../../../shared/model/bytes';
import { fitFinderInfo } from '../../../../shared/model/finder-info';
import type { ClassicFacts } from '../classic-metadata';
import { crc32 } from './crc32';
import { MAC_EXTRA, MAC_FIELDS, METHOD } from './records';

export interface ExtraField {
  id: number;
  data: Buffer;
}

export interface MacField {
  id: number;
  /** What the member's content is. */
  holds: 'data' | 'resource' | 'macbinary';
  facts: Omit<ClassicFacts, 'name'>;
}

const FLAGS_AT = 8;

function zipItField({ id, data }: ExtraField): MacField | undefined {
  if (asciiText(data.subarray(0, 4)) !== 'ZPIT') return undefined;
  const rest = data.subarray(4);
  const finderInfo = new Uint8Array(32);
  if (id === MAC_EXTRA.zipItFile && rest.length >= 8 && isAllZero(rest.subarray(10)))
    finderInfo.set(rest.subarray(0, 10));
  else if (id === MAC_EXTRA.zipItFolder && rest.length <= 4) finderInfo.set(rest.subarray(0, 2), FLAGS_AT);
  else if (id === MAC_EXTRA.zipItLong && rest.length >= 9 + (rest[0] ?? 0))
    finderInfo.set(rest.subarray(1 + (rest[0] ?? 0)).subarray(0, 10));
  else return undefined;
  return { id, holds: id === MAC_EXTRA.zipItLong ? 'macbinary' : 'data', facts: { finderInfo } };
}

const INFO_ZIP = { flags: 4, codes: 6, attributes: 14, packedAttributes: 20 };
const INFO_ZIP_FLAG = { dataFork: 1, unpacked: 4, wideDates: 8, noZones: 16 };
/** Offsets in the block of attributes. */
const BLOCK = { dates: 26, afterDates: 38, zonesLength: 12, charsetLength: 2 };
/** The widths of the numbers that follow type and creator in Finder info. The block has each one reversed. */
const FINDER_WIDTHS = [2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 2, 4];

function attributeBlockOf(data: Buffer, flags: number): Buffer | undefined {
  if (flags & INFO_ZIP_FLAG.unpacked) return data.subarray(INFO_ZIP.attributes);
  if (data.length < INFO_ZIP.packedAttributes) return undefined;
  const packed = data.subarray(INFO_ZIP.packedAttributes);
  try {
    const isStored = data.readUInt16LE(INFO_ZIP.attributes) === METHOD.stored;
    const block = isStored ? packed : zlib.inflateRawSync(packed, { maxOutputLength: 0xffff });
    return crc32(block) === data.readUInt32LE(INFO_ZIP.attributes + 2) ? block : undefined;
  } catch {
    // The field is reported as unread.
    return undefined;
  }
}

function infoZipField({ id, data }: ExtraField): MacField | undefined {
  if (data.length < INFO_ZIP.attributes) return undefined;
  const flags = data.readUInt16LE(INFO_ZIP.flags);
  const block = attributeBlockOf(data, flags);
  if (!block || block.length < BLOCK.afterDates || flags & INFO_ZIP_FLAG.wideDates) return undefined;
  let at = 0;
  const numbers = FINDER_WIDTHS.map((width) => Buffer.from(block.subarray(at, (at += width))).reverse());
  const finderInfo = fitFinderInfo(
    Buffer.concat([data.subarray(INFO_ZIP.codes, INFO_ZIP.attributes), ...numbers]),
  );
  const [created, modified, backedUp] = [0, 4, 8].map((offset) => block.readUInt32LE(BLOCK.dates + offset));
  const texts =
    BLOCK.afterDates + (flags & INFO_ZIP_FLAG.noZones ? 0 : BLOCK.zonesLength) + BLOCK.charsetLength;
  const [, comment = ''] = block.toString('latin1', texts).split('\0');
  const facts = { finderInfo, created, modified, backedUp, comment: Buffer.from(comment, 'latin1') };
  return { id, holds: flags & INFO_ZIP_FLAG.dataFork ? 'data' : 'resource', facts };
}

export function hasMacField(fields: readonly Pick<ExtraField, 'id'>[]): boolean {
  return fields.some(({ id }) => MAC_FIELDS.includes(id));
}

/** Gives the first Mac field that can be read. */
export function macFieldOf(fields: readonly ExtraField[]): MacField | undefined {
  for (const field of fields) {
    if (!MAC_FIELDS.includes(field.id)) continue;
    const read = field.id === MAC_EXTRA.infoZip ? infoZipField(field) : zipItField(field);
    if (read) return read;
  }
  return undefined;
}

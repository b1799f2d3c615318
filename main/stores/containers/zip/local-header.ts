import { Entry as ZipRecord, parseExtraFields } from 'yauzl';
import type { ByteRange } from '../../../../shared/model/bytes';
import { MAX_UINT32 } from '../../../../shared/model/limits';
import { bufferAt } from '../buffers';
import { EXTRA, HOST, LOCAL_HEADER_LENGTH, SIGNATURE } from './records';

export interface LocalHeader {
  /** It has no mode, and its checksum and sizes may follow the data instead. */
  entry: ZipRecord;
  dataStart: number;
}

function extraFieldsOf(bytes: Buffer): ZipRecord['extraFields'] {
  try {
    return parseExtraFields(bytes);
  } catch {
    // Alignment tools leave padding here that is no field.
    return [];
  }
}

/** The header that stands before a member's data. yauzl reads one only through an index that is whole. */
export function readLocalHeader(content: ByteRange, offset: number): LocalHeader | undefined {
  const fixed = bufferAt(content, offset, LOCAL_HEADER_LENGTH);
  if (fixed.length < LOCAL_HEADER_LENGTH || fixed.readUInt32LE(0) !== SIGNATURE.local) return undefined;
  const nameLength = fixed.readUInt16LE(26);
  const restLength = nameLength + fixed.readUInt16LE(28);
  const rest = bufferAt(content, offset + LOCAL_HEADER_LENGTH, restLength);
  if (rest.length < restLength) return undefined;
  const record = Object.assign(new ZipRecord(), {
    versionMadeBy: HOST.unix << 8,
    externalFileAttributes: 0,
    generalPurposeBitFlag: fixed.readUInt16LE(6),
    compressionMethod: fixed.readUInt16LE(8),
    lastModFileTime: fixed.readUInt16LE(10),
    lastModFileDate: fixed.readUInt16LE(12),
    crc32: fixed.readUInt32LE(14),
    compressedSize: fixed.readUInt32LE(18),
    uncompressedSize: fixed.readUInt32LE(22),
    fileNameRaw: rest.subarray(0, nameLength),
    extraFields: extraFieldsOf(rest.subarray(nameLength)),
  });
  const wide = record.extraFields.find(({ id }) => id === EXTRA.zip64)?.data;
  if (wide && wide.length >= 16 && record.uncompressedSize === MAX_UINT32) {
    record.uncompressedSize = Number(wide.readBigUInt64LE(0));
    record.compressedSize = Number(wide.readBigUInt64LE(8));
  }
  return { entry: record, dataStart: offset + LOCAL_HEADER_LENGTH + restLength };
}

// Leaves members out of a zip. Every other member is copied as it is, and only its offset in the index changes.
import type { Entry as ZipRecord } from 'yauzl';
import { isFolderViewName } from '../../../../shared/formats/ds-store/recognise';
import { type ByteRange, rangeOf, sliceRange, totalLength } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { MAX_UINT32 } from '../../../../shared/model/limits';
import { decodeRawName } from '../../../../shared/model/text';
import { sameContent } from '../../compare';
import { bufferAt, littleUint32At } from '../buffers';
import type { SidecarNames, Thinner } from '../listing';
import { readLocalHeader } from './local-header';
import { findEnd, lengthInIndex, readIndex } from './read-index';
import { startsLikeZip } from './recognise';
import { CENTRAL_HEADER_LENGTH, END_RECORD_LENGTH, endRecords, EXTRA, SIGNATURE } from './records';

/** The signatures of Java, Android, Mozilla, EPUB, OpenDocument, Office, NuGet and Windows packages. */
const SIGNATURE_MEMBER =
  /^(META-INF\/([^/]+\.(SF|RSA|DSA|EC|sig)|\w*signatures\.xml)|_xmlsignatures\/.+|\.signature\.p7s|AppxSignature\.p7x)$/i;
const SIGNED_COMMENT = /BEGIN PGP|TORRENTZIPPED|signed by SignApk/;
const APK_SIGNATURE = 'APK Sig Block 42';
const OFFSET_AT = 42;
const LOCATOR64_LENGTH = 20;

interface Member {
  record: ZipRecord;
  name: string;
  /** From its local header to the next one, or to the index. */
  start: number;
  end: number;
  dataStart: number;
  /** The same record as it lies in the index. */
  recordBytes: Buffer;
}

const nameOf = ({ fileNameRaw }: ZipRecord): string => decodeRawName(fileNameRaw).replaceAll('\\', '/');
const bytesOf = (content: ByteRange, { start, end }: Member): ByteRange =>
  sliceRange(content, start, end - start);
const refused = (message: string): TwoforkError => new TwoforkError('unsupported', message);

/** Gives the members in the order of the index. */
function membersOf(
  content: ByteRange,
  records: ZipRecord[],
): { members: Member[]; indexStart: number; comment: Buffer } {
  const { offset = 0, length = 0 } = findEnd(content) ?? {};
  const isZip64 =
    offset >= LOCATOR64_LENGTH && littleUint32At(content, offset - LOCATOR64_LENGTH) === SIGNATURE.locator64;
  if (!isZip64 && offset > MAX_UINT32)
    throw refused('Its offsets wrap around at 4 GiB, and cannot be moved.');
  const indexEnd = isZip64
    ? Number(bufferAt(content, offset - LOCATOR64_LENGTH + 8, 8).readBigUInt64LE())
    : offset;
  const indexStart = indexEnd - records.reduce((sum, record) => sum + lengthInIndex(record), 0);
  if (indexStart < 0 || littleUint32At(content, indexStart) !== SIGNATURE.central)
    throw refused('Its index is followed by data, such as a signature, which a change would spoil.');

  const index = bufferAt(content, indexStart, indexEnd - indexStart);
  let at = 0;
  const members = records.map((record): Member => {
    const [name, start] = [nameOf(record), record.relativeOffsetOfLocalHeader];
    const dataStart = readLocalHeader(content, start)?.dataStart;
    if (dataStart === undefined)
      throw new TwoforkError('damaged', `Its member "${name}" is not where the index says.`);
    return {
      record,
      name,
      start,
      end: indexStart,
      dataStart,
      recordBytes: index.subarray(at, (at += lengthInIndex(record))),
    };
  });
  inFileOrder(members).forEach((member, place, all) => (member.end = all[place + 1]?.start ?? indexStart));
  const commentStart = offset + END_RECORD_LENGTH;
  return { members, indexStart, comment: bufferAt(content, commentStart, length - commentStart) };
}

const inFileOrder = (members: Member[]): Member[] => [...members].sort((a, b) => a.start - b.start);

function recordWithOffset({ recordBytes, record }: Member, offset: number): Buffer {
  const moved = Buffer.from(recordBytes);
  if (moved.readUInt32LE(OFFSET_AT) !== MAX_UINT32) {
    moved.writeUInt32LE(offset, OFFSET_AT);
    return moved;
  }
  let field = CENTRAL_HEADER_LENGTH + record.fileNameLength;
  while (moved.readUInt16LE(field) !== EXTRA.zip64) field += 4 + moved.readUInt16LE(field + 2);
  // The field has each size that is too large for the record, and then the offset.
  const wideSizes = [20, 24].filter((at) => moved.readUInt32LE(at) === MAX_UINT32).length;
  moved.writeBigUInt64LE(BigInt(offset), field + 4 + 8 * wideSizes);
  return moved;
}

class ZipThinner implements Thinner {
  constructor(
    private readonly members: Member[],
    private readonly comment: Buffer,
    private readonly sidecars: SidecarNames,
  ) {}

  private staying(going: ReadonlySet<number>): Member[] {
    const isSidecarFolder = ({ name }: Member): boolean =>
      name.endsWith('/') && name.split('/').some(this.sidecars.isFolder);
    const left = this.members.filter((member) => !going.has(member.dataStart));
    const needed = new Set<string>();
    for (const { name } of left.filter((member) => !isSidecarFolder(member)))
      for (let at = -1; (at = name.indexOf('/', at + 1)) >= 0;) needed.add(name.slice(0, at + 1));
    const staying = left.filter((member) => !isSidecarFolder(member) || needed.has(member.name));
    if (staying.length === 0) throw refused('It holds nothing but headers, so nothing would be left of it.');
    return staying;
  }

  namesOf(going: ReadonlySet<number>): string[] {
    const staying = new Set(this.staying(going));
    return this.members.flatMap((member) => (staying.has(member) ? [] : member.name));
  }

  without(content: ByteRange, going: ReadonlySet<number>): ByteRange[] {
    const staying = this.staying(going);
    const offsets = new Map<Member, number>();
    let length = 0;
    for (const member of inFileOrder(staying)) {
      offsets.set(member, length);
      length += member.end - member.start;
    }
    const index = staying.map((member) => recordWithOffset(member, offsets.get(member) ?? 0));
    const end = endRecords(index.length, length, totalLength(index));
    end.writeUInt16LE(this.comment.length, end.length - 2);
    const rest = Buffer.concat([...index, end, this.comment]);
    return [...inFileOrder(staying).map((member) => bytesOf(content, member)), rangeOf(rest)];
  }

  async verify(content: ByteRange, going: ReadonlySet<number>, copy: ByteRange): Promise<void> {
    const index = await readIndex(copy, () => {});
    const found = 'fault' in index ? [] : membersOf(copy, index).members;
    const wanted = this.staying(going);
    const isThere = (member: Member, at: number): boolean => {
      const other = found[at] as Member;
      return (
        other.recordBytes.equals(recordWithOffset(member, other.start)) &&
        sameContent(bytesOf(content, member), bytesOf(copy, other))
      );
    };
    if (found.length !== wanted.length || !wanted.every(isThere))
      throw new TwoforkError('verify-failed', 'The new zip read back differently.');
  }
}

export async function open(
  content: ByteRange,
  sidecars: SidecarNames,
  checkpoint: () => void,
): Promise<Thinner | undefined> {
  if (!startsLikeZip(content)) return undefined;
  const records = await readIndex(content, checkpoint);
  if ('fault' in records) throw new TwoforkError('damaged', `It ${records.fault}.`);
  const names = records.map(nameOf);
  const isClutterName = (name: string): boolean =>
    sidecars.isFolder(name) || sidecars.isFile(name) || isFolderViewName(name);
  if (!names.some((name) => name.split('/').some(isClutterName))) return undefined;
  if (records.some((record) => record.isEncrypted()))
    throw refused('It is encrypted, so nobody can tell what its headers hold.');
  const { members, indexStart, comment } = membersOf(content, records);
  const beforeIndex = bufferAt(content, Math.max(0, indexStart - APK_SIGNATURE.length), APK_SIGNATURE.length);
  if (
    names.some((name) => SIGNATURE_MEMBER.test(name)) ||
    SIGNED_COMMENT.test(comment.toString('latin1')) ||
    beforeIndex.includes(APK_SIGNATURE)
  )
    throw refused('It is signed, and any change could spoil the signature.');
  return new ZipThinner(members, comment, sidecars);
}

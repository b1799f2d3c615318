// Puts lsar's rows together as Mac files and folders.
import { NO_BYTES, put16, put32, readBytes, totalLength } from '../../../../shared/model/bytes';
import { toMacTime } from '../../../../shared/model/dates';
import { decodeClassicName, decodeName } from '../../../../shared/model/encodings';
import type { Damage } from '../../../../shared/model/errors';
import { fitFinderInfo } from '../../../../shared/model/finder-info';
import { counted } from '../../../../shared/model/text';
import { classicMetadata, type ClassicMetadata } from '../classic-metadata';
import { failedMember } from '../failures';
import { checkPath, CONTAINER_LIMITS } from '../limits';
import type { Decoding, ListedMember } from '../listing';
import { nameFromWrapper } from '../names';
import type { Piece } from '../pieces';
import { timeOf } from './dates';
import { hasUnknownMethod, passedTest, withExtracted } from './extract';
import { ANOTHER_WAY, WITH_PASSWORD } from './faults';
import type { LsarRow } from './lsar';

/** A file or folder, with the rows of its forks. `row` is the first of them, or a folder's own. */
export interface Archived {
  row: LsarRow;
  data?: LsarRow;
  resource?: LsarRow;
}

const COMPACT_PRO_ENCRYPTED = 1;
const TEST_FAULTS: Record<string, string> = {
  wrong_checksum: 'fails its checksum',
  shared: 'shares its checksum with a fork that is damaged',
  wrong_size: 'is not of its stated size',
};

export function isEncrypted({ XADIsEncrypted, CompactProFlags = 0 }: LsarRow): boolean {
  return Boolean(XADIsEncrypted) || (CompactProFlags & COMPACT_PRO_ENCRYPTED) !== 0;
}

export function groupForks(rows: readonly LsarRow[]): Archived[] {
  const latest = new Map<string, Archived>();
  return rows.flatMap((row) => {
    if (row.XADIsDirectory) return [{ row }];
    const fork = row.XADIsResourceFork ? 'resource' : 'data';
    const other = latest.get(row.XADFileName);
    const file = other && !other[fork] ? other : { row };
    latest.set(row.XADFileName, Object.assign(file, { [fork]: row }));
    return file === other ? [] : [file];
  });
}

/** The stored bytes of one of lsar's texts. */
const bytesOf = (text = ''): Uint8Array => Buffer.from(text, 'latin1');

function metadataOf(row: LsarRow, name: Uint8Array, times: (number | undefined)[]): ClassicMetadata {
  const finderInfo = new Uint8Array(fitFinderInfo(bytesOf(row.XADFinderInfo)));
  if (row.XADFileType) put32(finderInfo, 0, row.XADFileType);
  if (row.XADFileCreator) put32(finderInfo, 4, row.XADFileCreator);
  if (row.XADFinderFlags) put16(finderInfo, 8, row.XADFinderFlags);
  const [created, modified] = times.map((time) => toMacTime(time));
  return classicMetadata({ name, finderInfo, created, modified, comment: bytesOf(row.XADComment) });
}

function damageTo(fork: LsarRow | undefined, label: string, pieces: Piece[]): Damage[] {
  if (!fork?.XADFileSize || (passedTest(fork) && totalLength(pieces) === fork.XADFileSize)) return [];
  const method = fork.XADCompressionName ? ` (compressed as ${fork.XADCompressionName})` : '';
  const failure = `could not be expanded by unar${method}, which gave ${totalLength(pieces)} of its ${counted(fork.XADFileSize, 'byte')}`;
  return [{ message: `the ${label} ${TEST_FAULTS[fork.lsarTestResult ?? ''] ?? failure}` }];
}

function isLinkTarget(pieces: Piece[]): boolean {
  const length = totalLength(pieces);
  return length > 0 && length <= CONTAINER_LIMITS.linkTargetBytes;
}

export class ArchiveMembers {
  private readonly folders = new Map<string, string[]>();

  constructor(
    private readonly source: Decoding,
    private readonly extracted: ReadonlyMap<LsarRow, Piece[]>,
    private readonly dateShiftMs: number,
  ) {}

  memberOf(archived: Archived): ListedMember {
    const dates = [archived.row.XADCreationDate, archived.row.XADLastModificationDate];
    const times = dates
      .map((date) => timeOf(date))
      .map((time) => (time === undefined ? time : time + this.dateShiftMs));
    const member = this.dated(archived, times);
    const unparsed = dates.find((date, index) => date && times[index] === undefined);
    if (!unparsed) return member;
    const message = `Loses a date that lsar gave in an unknown form, "${unparsed}".`;
    return { ...member, notices: [{ code: 'loss', message }] };
  }

  private dated({ row, data, resource }: Archived, times: (number | undefined)[]): ListedMember {
    const { parents, name } = this.placeOf(row.XADFileName);
    const [dataFork = [], resourceFork = []] = [data, resource].map(
      (fork) => fork && this.extracted.get(fork),
    );
    const metadata = metadataOf(row, bytesOf(name), times);
    // StuffIt X came with Mac OS X, and the other forms before it.
    const decode = row.StuffItXID === undefined ? decodeClassicName : decodeName;
    const ownName = decode(bytesOf(name), this.source.encoding) || nameFromWrapper(this.source.name);
    const segments = [...parents, ownName];
    checkPath(segments);
    const modifiedMs = times[1] ?? this.source.modifiedMs;
    if (row.XADIsDirectory) {
      this.folders.set(row.XADFileName, segments);
      if (parents.length === 0) this.folders.set(name.replaceAll('/', ':'), segments);
      return {
        segments,
        kind: 'folder',
        mac: metadata,
        modifiedMs,
        mode: row.XADPosixPermissions,
      };
    }
    const forks = [data, resource].filter((fork) => fork !== undefined);
    if (forks.some(isEncrypted))
      return failedMember(segments, 'unsupported', 'It is encrypted, and needs a password.', WITH_PASSWORD);
    // With one fork that can be read, it counts as damaged, so that salvage saves that fork.
    if (forks.some(hasUnknownMethod) && forks.every((fork) => hasUnknownMethod(fork) || !fork.XADFileSize)) {
      const message = `It is compressed in a way that unar does not read (${row.XADCompressionName}).`;
      return failedMember(segments, 'unsupported', message, ANOTHER_WAY);
    }
    const damage = [
      ...damageTo(data, 'data fork', dataFork),
      ...damageTo(resource, 'resource fork', resourceFork),
    ];
    if (row.XADIsLink && damage.length === 0 && isLinkTarget(dataFork))
      return {
        segments,
        kind: 'link',
        content: [withExtracted(dataFork, (target) => new Uint8Array(readBytes(target)))],
        // Its name and modification date come out, and the rest is listed as lost.
        mac: { ...metadataOf(row, NO_BYTES, times.slice(0, 1)), resourceFork },
        modifiedMs,
      };
    const mac = { ...metadata, resourceFork };
    const mode = row.XADPosixPermissions ?? 0o644;
    return { segments, kind: 'file', content: dataFork, mac, modifiedMs, mode, damage };
  }

  /** lsar keeps a slash in a top-level name, and makes it a colon in a longer path. So a slash separates only after a listed folder. */
  private placeOf(path: string): { parents: string[]; name: string } {
    let slash = path.lastIndexOf('/');
    while (slash > 0 && !this.folders.has(path.slice(0, slash))) slash = path.lastIndexOf('/', slash - 1);
    const parents = slash > 0 ? this.folders.get(path.slice(0, slash)) : undefined;
    return { parents: parents ?? [], name: path.slice(parents ? slash + 1 : 0).replaceAll(':', '/') };
  }
}

// Puts lsar's entries together as Mac files and folders.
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
import type { LsarMember } from './lsar';

/** A folder has neither fork. */
export interface Archived {
  entry: LsarMember;
  data?: LsarMember;
  resource?: LsarMember;
}

const COMPACT_PRO_ENCRYPTED = 1;
const TEST_FAULTS: Record<string, string> = {
  wrong_checksum: 'fails its checksum',
  shared: 'shares its checksum with a fork that is damaged',
  wrong_size: 'is not of its stated size',
};

export function isEncrypted({ XADIsEncrypted, CompactProFlags = 0 }: LsarMember): boolean {
  return Boolean(XADIsEncrypted) || (CompactProFlags & COMPACT_PRO_ENCRYPTED) !== 0;
}

export function groupForks(entries: readonly LsarMember[]): Archived[] {
  const latest = new Map<string, Archived>();
  return entries.flatMap((entry) => {
    if (entry.XADIsDirectory) return [{ entry }];
    const fork = entry.XADIsResourceFork ? 'resource' : 'data';
    const other = latest.get(entry.XADFileName);
    const file = other && !other[fork] ? other : { entry };
    latest.set(entry.XADFileName, Object.assign(file, { [fork]: entry }));
    return file === other ? [] : [file];
  });
}

/** The stored bytes of one of lsar's texts. */
const bytesOf = (text = ''): Uint8Array => Buffer.from(text, 'latin1');

function metadataOf(entry: LsarMember, name: Uint8Array, times: (number | undefined)[]): ClassicMetadata {
  const finderInfo = new Uint8Array(fitFinderInfo(bytesOf(entry.XADFinderInfo)));
  if (entry.XADFileType) put32(finderInfo, 0, entry.XADFileType);
  if (entry.XADFileCreator) put32(finderInfo, 4, entry.XADFileCreator);
  if (entry.XADFinderFlags) put16(finderInfo, 8, entry.XADFinderFlags);
  const [created, modified] = times.map((time) => toMacTime(time));
  return classicMetadata({ name, finderInfo, created, modified, comment: bytesOf(entry.XADComment) });
}

function damageTo(fork: LsarMember | undefined, label: string, pieces: Piece[]): Damage[] {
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
    private readonly extracted: ReadonlyMap<LsarMember, Piece[]>,
    private readonly dateShiftMs: number,
  ) {}

  memberOf(archived: Archived): ListedMember {
    const dates = [archived.entry.XADCreationDate, archived.entry.XADLastModificationDate];
    const times = dates
      .map((date) => timeOf(date))
      .map((time) => (time === undefined ? time : time + this.dateShiftMs));
    const member = this.dated(archived, times);
    const unparsed = dates.find((date, index) => date && times[index] === undefined);
    if (!unparsed) return member;
    const message = `Loses a date that lsar gave in an unknown form, "${unparsed}".`;
    return { ...member, notices: [{ code: 'loss', message }] };
  }

  private dated({ entry, data, resource }: Archived, times: (number | undefined)[]): ListedMember {
    const { parents, name } = this.placeOf(entry.XADFileName);
    const [dataFork = [], resourceFork = []] = [data, resource].map(
      (fork) => fork && this.extracted.get(fork),
    );
    const metadata = metadataOf(entry, bytesOf(name), times);
    // StuffIt X came with Mac OS X, and the other forms before it.
    const decode = entry.StuffItXID === undefined ? decodeClassicName : decodeName;
    const ownName = decode(bytesOf(name), this.source.encoding) || nameFromWrapper(this.source.name);
    const segments = [...parents, ownName];
    checkPath(segments);
    const modifiedMs = times[1] ?? this.source.modifiedMs;
    if (entry.XADIsDirectory) {
      this.folders.set(entry.XADFileName, segments);
      if (parents.length === 0) this.folders.set(name.replaceAll('/', ':'), segments);
      return {
        segments,
        kind: 'folder',
        mac: metadata,
        modifiedMs,
        mode: entry.XADPosixPermissions,
      };
    }
    const forks = [data, resource].filter((fork) => fork !== undefined);
    if (forks.some(isEncrypted))
      return failedMember(segments, 'unsupported', 'It is encrypted, and needs a password.', WITH_PASSWORD);
    // With one fork that can be read, it counts as damaged, so that salvage saves that fork.
    if (forks.some(hasUnknownMethod) && forks.every((fork) => hasUnknownMethod(fork) || !fork.XADFileSize)) {
      const message = `It is compressed in a way that unar does not read (${entry.XADCompressionName}).`;
      return failedMember(segments, 'unsupported', message, ANOTHER_WAY);
    }
    const damage = [
      ...damageTo(data, 'data fork', dataFork),
      ...damageTo(resource, 'resource fork', resourceFork),
    ];
    if (entry.XADIsLink && damage.length === 0 && isLinkTarget(dataFork))
      return {
        segments,
        kind: 'link',
        content: [withExtracted(dataFork, (target) => new Uint8Array(readBytes(target)))],
        // Its name and modification date come out, and the rest is listed as lost.
        mac: { ...metadataOf(entry, NO_BYTES, times.slice(0, 1)), resourceFork },
        modifiedMs,
      };
    const mac = { ...metadata, resourceFork };
    const mode = entry.XADPosixPermissions ?? 0o644;
    return { segments, kind: 'file', content: dataFork, mac, modifiedMs, mode, damage };
  }

  /** A name's own slash stays one at the top, and is a colon in a longer path. So only a listed folder ends at a slash. */
  private placeOf(path: string): { parents: string[]; name: string } {
    let slash = path.lastIndexOf('/');
    while (slash > 0 && !this.folders.has(path.slice(0, slash))) slash = path.lastIndexOf('/', slash - 1);
    const parents = slash > 0 ? this.folders.get(path.slice(0, slash)) : undefined;
    return { parents: parents ?? [], name: path.slice(parents ? slash + 1 : 0).replaceAll(':', '/') };
  }
}

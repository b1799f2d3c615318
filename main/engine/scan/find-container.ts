// Decides whether a file that a scan has come to is a container to open.
import type { Damage } from '../../../shared/model/errors';
import { isHostMark } from '../../../shared/model/host-marks';
import type { Notice, UnopenedArchive } from '../../../shared/model/job';
import { EntryId } from '../../../shared/model/mac-file';
import { noticeOfClosed, recogniseKind } from '../../stores/containers/closed';
import { CONTAINER_LIMITS } from '../../stores/containers/limits';
import type { ContainerKind } from '../../stores/containers/listing';
import type { Extent } from '../../stores/containers/pieces';
import { unopenedArchive } from '../../stores/other-archives';
import { readStored, type Stored } from '../../stores/read';
import type { Location } from '../../stores/store';
import { lookInto, type Node } from './tree-node';
import type { Position, ReadSettings, Scan } from './scan';

/** What the container has as a file, besides the data that holds its members. */
export interface OwnMetadata {
  hasResourceFork: boolean;
  /** It has more than the marks that systems put on any file. */
  hasAny: boolean;
  /** The attributes that mark it as downloaded. */
  marks: Map<string, Uint8Array>;
  damage: Damage[];
  /** Notices about metadata of its own that could not be read. A container with any is not removed. */
  unread: Notice[];
}

export interface FoundContainer {
  node: Node;
  format: Pick<ContainerKind, 'id'>;
  /** The paths of its own sidecars. */
  headers: string[];
  location?: Location;
  own?: OwnMetadata;
  /** When the file is AppleSingle: the name that it stores, and where the container lies in it. */
  enclosed?: { name: string; dataFork: Extent };
}

const DOWNLOAD_MARK = /^(com\.apple\.quarantine|(DosStream\.)?Zone\.Identifier(:\$DATA)?)$/;
const LAST_USED = 'com.apple.lastuseddate#PS';
/** A container counts as at least this long, since each may cost a run of another program. */
const LEAST_CHARGE = 64 * 1024;

const TOO_DEEP: Notice = {
  code: 'note',
  message: `It lies ${CONTAINER_LIMITS.nesting} containers deep, which is the limit.`,
};
const TOO_MUCH: Notice = {
  code: 'note',
  message: 'The containers inside this one have reached the limit on their total size.',
};

function ownMetadata({ file, parts, damage, unread, notices }: Stored, location: Location): OwnMetadata {
  const isMark = (name: string): boolean =>
    DOWNLOAD_MARK.test(name) || name === LAST_USED || isHostMark(name);
  const hasResourceFork = file.resourceFork.length > 0;
  const hasMore = hasResourceFork || file.entries.size > 0 || ![...file.attributes.keys()].every(isMark);
  const marks = [...file.attributes].filter(([name]) => DOWNLOAD_MARK.test(name));
  return {
    hasResourceFork,
    hasAny: hasMore || parts.length > 1,
    marks: new Map(marks.map(([name, value]) => [name, new Uint8Array(value)])),
    unread: unread ? notices.filter(({ code }) => code === 'unread') : [],
    damage: [...(location.member?.damage ?? []), ...damage.filter(({ path }) => path === location.path)],
  };
}

/** Containers inside containers could multiply each one's expansion, so they share an allowance. */
function mayOpen(
  { opensWith, growth }: ContainerKind,
  length: number,
  { open }: Scan,
  { nesting, allowance }: Position,
): boolean {
  if (open) return !allowance || (allowance.bytes -= Math.max(length, LEAST_CHARGE)) >= 0;
  if (opensWith === 'open' || nesting > 1) return false;
  return !allowance || growth === 'none' || (growth !== 'great' && (allowance.bytes -= length) >= 0);
}

function enclosedIn({ parts: [main], file }: Stored): FoundContainer['enclosed'] {
  const entry = main?.layout?.descriptors.find(({ id }) => id === EntryId.dataFork);
  return entry
    ? { name: file.name, dataFork: { offset: entry.offset, length: file.dataFork.length } }
    : undefined;
}

function containerAt(scan: Scan, node: Node, at: Position, location: Location): FoundContainer | undefined {
  const stored = readStored(location, { encoding: scan.encoding, metadataOnly: true });
  try {
    const { file } = stored;
    if (stored.parts[0]?.role === 'header') return undefined;
    const enclosed = enclosedIn(stored);
    const name = enclosed?.name ?? node.name;
    // A disk holds thousands of texts, and searching each one through would slow its scan.
    const found = recogniseKind(file.dataFork, name, file.plain ? undefined : file, at.container?.stays);
    if (!found || found.instead) return undefined;
    const isTooDeep = at.nesting >= CONTAINER_LIMITS.nesting;
    if (isTooDeep || !mayOpen(found.kind, file.dataFork.length, scan, at)) {
      if (scan.open && node.member) (node.member.notices ??= []).push(isTooDeep ? TOO_DEEP : TOO_MUCH);
      return undefined;
    }
    const sidecars = [
      ...location.headers,
      ...(location.attributeFiles ?? []).filter(({ sharedBy }) => !sharedBy),
    ];
    const headers = sidecars.map(({ path }) => path);
    return { node, format: found.kind, headers, location, own: ownMetadata(stored, location), enclosed };
  } finally {
    stored.close();
  }
}

/** `locate` gives the file with its sidecars. */
export function containerToOpen(
  scan: Scan,
  node: Node,
  at: Position,
  locate: () => Location,
): FoundContainer | undefined {
  if (node.kind !== 'file' || node.path === undefined || node.member?.error) return undefined;
  // Only --open looks into a Mac file's data fork, or at a form that needs its resource fork to be recognised.
  const mayBeOne =
    scan.open || (!node.member?.literal && lookInto(node, (content) => recogniseKind(content, node.name)));
  try {
    return mayBeOne ? containerAt(scan, node, at, locate()) : undefined;
  } catch {
    // Reading it as an ordinary file reports the fault.
    return undefined;
  }
}

export interface ClosedContainer {
  /** One of the list of formats recognises it. */
  isKnown: boolean;
  notice?: Notice;
  unopened?: UnopenedArchive;
}

/** What there is to say of a file that is taken as it is, though its data may hold other files. */
export function closedContainerIn(
  { file, parts }: Stored,
  { open, unpack }: Pick<ReadSettings, 'open' | 'unpack'>,
  skipsSurvey = false,
): ClosedContainer {
  const container = recogniseKind(file.dataFork, file.name, file.plain ? undefined : file, true);
  const [main] = parts;
  // --unpack leaves closed the data fork of a wrapped Mac file, and a member that may expand greatly.
  const needsOpen =
    main?.layout !== undefined ||
    (main?.member && (main.member.literal || container?.kind.growth === 'great'));
  return {
    isKnown: container !== undefined,
    notice: noticeOfClosed(container, { open, unpack: unpack || needsOpen }),
    unopened: skipsSurvey ? undefined : unopenedArchive(file.dataFork, file.name, container, { open }),
  };
}

// Gives members what their Mac extra fields say.
import { isMacBinary } from '../../../../shared/formats/macbinary/decode';
import { type ByteRange, chunksOf, isAllZero, NO_BYTES } from '../../../../shared/model/bytes';
import { FINDER_INFO_ATTRIBUTE } from '../../../../shared/model/mac-file';
import { classicMetadata } from '../classic-metadata';
import type { ContainerSource, Extra, ListedMember } from '../listing';
import { list as listMacBinary } from '../macbinary/read';
import { PieceReader } from '../member-content';
import type { Piece } from '../pieces';
import { decodedFrom } from '../scratch';
import type { MacField } from './mac-fields';

/** Info-ZIP keeps each resource fork under its file's path in this folder. */
const FORK_FOLDER = 'XtraStuff.mac';

/** Only what has been expanded can be cut into parts. What is wrong with it is added to the member's damage. */
function expanded(member: ListedMember, source: ContainerSource): { content: ByteRange; pieces: Piece[] } {
  const reader = new PieceReader();
  const content = reader.rangeOf(member.content ?? [], () => source.content);
  try {
    const pieces = decodedFrom(chunksOf(content), source.scratch).pieces();
    member.damage?.push(...reader.damage);
    return { content, pieces };
  } finally {
    reader.close();
  }
}

function unwrapped(
  member: ListedMember,
  source: ContainerSource,
  extras: Set<Extra>,
): ListedMember[] | undefined {
  // What was salvaged stays as it is.
  if (member.kind !== 'file' || member.damage?.length) return undefined;
  const copy = { ...member, damage: [] };
  const { content, pieces } = expanded(copy, source);
  if (!isMacBinary(content, true)) return undefined;
  const { segments, modifiedMs = source.modifiedMs, mode = source.mode } = member;
  const listing = listMacBinary(
    { ...source, content, name: segments.at(-1) ?? '', modifiedMs, mode },
    pieces,
  );
  listing.extras?.forEach((extra) => extras.add(extra));
  return listing.members.map((file) => ({
    ...file,
    segments: [...segments.slice(0, -1), ...file.segments],
    damage: [...copy.damage, ...(file.damage ?? [])],
  }));
}

function described(member: ListedMember, { facts }: MacField, resourceFork?: Piece[]): ListedMember {
  if (facts.modified !== undefined)
    return { ...member, mac: { ...classicMetadata({ ...facts, name: NO_BYTES }), resourceFork } };
  if (isAllZero(facts.finderInfo)) return member;
  return { ...member, attributes: new Map([[FINDER_INFO_ATTRIBUTE, [facts.finderInfo]]]) };
}

/** What the members turn out to leave behind is added to `extras`. */
export function withMacFields(
  members: readonly ListedMember[],
  fields: ReadonlyMap<ListedMember, MacField>,
  source: ContainerSource,
  extras: Set<Extra>,
): ListedMember[] {
  const isFork = (member: ListedMember): boolean =>
    member.kind === 'file' &&
    member.segments.length > 1 &&
    member.segments[0] === FORK_FOLDER &&
    fields.get(member)?.holds === 'resource';
  const pathOf = ({ segments }: ListedMember, from = 0): string => segments.slice(from).join('/');
  const forks = new Map(members.filter(isFork).map((fork) => [pathOf(fork, 1), fork]));
  const files = new Map(members.filter(({ kind }) => kind === 'file').map((file) => [pathOf(file), file]));
  const joined = new Set([...forks.keys()].map((path) => files.get(path)));
  return members.flatMap((member) => {
    const field = fields.get(member);
    if (joined.has(member) && !isFork(member)) return [];
    if (member.kind === 'folder' && member.segments[0] === FORK_FOLDER && forks.size > 0) return [];
    if (!field) return [member];
    if (field.holds === 'macbinary') return unwrapped(member, source, extras) ?? [described(member, field)];
    if (!isFork(member)) return [described(member, field)];
    const { pieces } = expanded(member, source);
    const data = files.get(pathOf(member, 1)) ?? {
      ...member,
      segments: member.segments.slice(1),
      content: [],
      damage: [],
    };
    return [
      described({ ...data, damage: [...(data.damage ?? []), ...(member.damage ?? [])] }, field, pieces),
    ];
  });
}

// Reads a disk image's members in this process, into the shape in which `judgeHfs` gives its answer.
import { createHash } from 'node:crypto';
import { list } from '../../main/stores/containers/disks/list';
import type { ContainerSource, ListedMember } from '../../main/stores/containers/listing';
import { type Piece, rangeOfPieces } from '../../main/stores/containers/pieces';
import { type ByteRange, rangeOf, readBytes } from '../../shared/model/bytes';
import { toMacTime } from '../../shared/model/dates';
import { fileInfoOf } from '../../shared/model/file-info';
import { emptyMetadata, type MacMetadata } from '../../shared/model/mac-file';
import { MAC_1995, type Planted } from './hfs-tools';

export const sha1 = (content: string | Uint8Array = '') =>
  createHash('sha1')
    .update(Buffer.from(content as string, 'latin1'))
    .digest('hex');

export const entryOf = (metadata: MacMetadata, id: number) => Buffer.from(metadata.entries.get(id) ?? []);

export function factsOf(metadata: MacMetadata, dataFork: ByteRange) {
  const finderInfo = Buffer.concat([entryOf(metadata, 9)], 32);
  const { dates, macintoshFlags = 0 } = fileInfoOf(metadata);
  return {
    codes: finderInfo.toString('latin1', 0, 8),
    flags: finderInfo.readUInt16BE(8),
    locked: (macintoshFlags & 1) === 1,
    created: toMacTime(dates.created),
    modified: toMacTime(dates.modified),
    data: sha1(readBytes(dataFork)),
    fork: sha1(readBytes(metadata.resourceFork)),
  };
}

/** What files that were planted in the root should read as. */
export function expected(files: (Planted & { locked?: boolean })[]) {
  const facts = files.map(({ name, data, fork, ...rest }) => {
    const usual = {
      codes: 'TEXTttxt',
      flags: 0,
      locked: false,
      created: MAC_1995 - 1000,
      modified: MAC_1995,
    };
    const given = Object.entries(rest).filter(([key]) => key in usual);
    return [name, { ...usual, ...Object.fromEntries(given), data: sha1(data), fork: sha1(fork) }];
  });
  return Object.fromEntries(facts);
}

export function listDisk(content: ByteRange, more: Partial<ContainerSource> = {}) {
  const source = {
    content,
    name: 'disk',
    modifiedMs: 0,
    mode: 0o644,
    encoding: 'auto',
    checkpoint() {},
    ...more,
  };
  const listing = list(source as ContainerSource);
  const view = listing.view ? rangeOfPieces(content, listing.view as Uint8Array[]) : content;
  const bytesOf = (pieces: Piece[] = []) => rangeOfPieces(view, pieces as Uint8Array[]);
  const decode = ({ content, mac, attributes = new Map() }: ListedMember) => {
    const values = [...attributes].map(([name, pieces]) => [name, readBytes(bytesOf(pieces))] as const);
    const metadata = {
      ...emptyMetadata(),
      ...mac,
      resourceFork: bytesOf(mac?.resourceFork),
      attributes: new Map(values),
    };
    return { dataFork: bytesOf(content), metadata };
  };
  return { ...listing, decode };
}

/** Paths are HFS paths of raw names, without the volume's. */
export function openDisk(
  image: Uint8Array,
  { volume = '', ...more }: Partial<ContainerSource> & { volume?: string } = {},
) {
  const { members, notices = [], decode } = listDisk(rangeOf(image), more);
  const whole: Record<string, any> = {};
  const decoded: Record<string, ReturnType<typeof decode>> = {};
  const problems: Record<string, string> = {};
  const rawPaths = new Map<string, string>();
  for (const member of members) {
    const { segments, kind, damage, error } = member;
    if (volume && segments[0] !== volume) continue;
    const file = error ? undefined : decode(member);
    const name = (file && entryOf(file.metadata, 3).toString('latin1')) || segments.at(-1)!;
    const parent = rawPaths.get(segments.slice(0, -1).join('\0'));
    const path = parent === undefined && file ? '' : parent ? `${parent}:${name}` : name;
    if (kind === 'folder') rawPaths.set(segments.join('\0'), path);
    if (file) decoded[path] = file;
    const problem = error?.message ?? damage?.map(({ message }) => message).join('; ');
    if (problem) problems[path] = problems[path] ? `${problems[path]} ${problem}` : problem;
    else if (path) whole[path] = kind === 'folder' ? 'folder' : factsOf(file!.metadata, file!.dataFork);
  }
  const volumes = members.filter(({ segments }) => segments.length === 1).map(({ segments }) => segments[0]);
  return {
    whole,
    decoded,
    problems,
    volumes,
    members,
    notices: notices.map((n) => `${n.code}: ${n.message}`),
  };
}

export const without = (files: Record<string, any>, ...names: string[]) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !names.includes(name)));

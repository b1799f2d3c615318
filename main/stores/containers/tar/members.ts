// Turns a tar's items into members.
import { appleFileKind, HEADER_KIND, MAGIC_LENGTH } from '../../../../shared/formats/apple-file/layout';
import { asciiBytes, type ByteRange, readBytes } from '../../../../shared/model/bytes';
import { decodeName } from '../../../../shared/model/encodings';
import type { Notice } from '../../../../shared/model/job';
import { decodeRawName, decodeStrictUtf8, NOT_ASCII } from '../../../../shared/model/text';
import { failedMember, FOUND_AFTER_DAMAGE } from '../failures';
import { checkMemberCount, checkPath, CONTAINER_LIMITS } from '../limits';
import type { Decoding, ListedMember } from '../listing';
import type { TarType } from './header';
import type { Gap, TarItem } from './items';
import { addRecorded } from './recorded';
import { isSparse, sparseContent } from './sparse';

const FILE_TYPES: TarType[] = ['file', 'sparse file', 'hard link'];
/** The folder for what was found after a gap, and would have displaced or described a sound member. */
const SET_ASIDE = '(after a gap)';
const DOT_HEADER = /(?<=^|\/)\._(?=[^/]+$)/;

const REPLACED: Notice = {
  code: 'note',
  message: 'The tar holds several versions of some members. As with tar, only the last of each is taken.',
};

/** A tar with one owner only records who made it. */
const OWNERS: Notice = {
  code: 'loss',
  message: 'The files in this tar have several owners, which are not converted.',
};

/** A path with an empty segment, or one that is a dot. */
const UNTIDY = /(?:^|\/)\.?(?:\/|$)/;
const isName = (segment: string): boolean => segment !== '' && segment !== '.';

const headerKeyOf = (key: string): string => key.replace(/[^/]*$/, '._$&');

function addDamage(member: ListedMember, message: string, offset?: number): void {
  member.damage = [...(member.damage ?? []), { message, offset }];
}

export class TarMembers {
  readonly notices = new Set<Notice>();
  /** By path, or for folders by path and a slash. */
  private readonly found = new Map<string, ListedMember>();
  /** The place of each found member in the tar, counting from 1. */
  private readonly order = new Map<string, number>();
  private readonly setAside: ListedMember[] = [];
  private readonly afterLostHeader: string[] = [];
  private firstOwner: number | undefined;
  private count = 0;
  private isDamaged = false;
  private followsLostHeader = false;
  /** How many items there were when a header last had to be searched for. */
  private searchedFrom: number | undefined;

  constructor(
    private readonly tar: ByteRange,
    private readonly source: Decoding,
  ) {}

  /** Call it once all items and gaps have been added. */
  members(): ListedMember[] {
    for (const [key, member] of this.found) {
      // A link's header stays beside it, and holds what its records repeat.
      if (member.kind === 'link' && this.found.has(headerKeyOf(key))) member.attributes = undefined;
      if (!this.isDamaged || member.startsAs !== HEADER_KIND || !DOT_HEADER.test(key)) continue;
      const dataKey = key.replace(DOT_HEADER, '');
      if (dataKey !== '.' && !this.found.has(dataKey) && !this.found.has(`${dataKey}/`))
        addDamage(member, 'its data file is missing from the damaged tar');
    }
    for (const key of this.afterLostHeader) {
      const member = this.found.get(key) ?? this.found.get(`${key}/`);
      if (member && !DOT_HEADER.test(key) && !this.found.has(headerKeyOf(key)))
        addDamage(member, 'the AppleDouble header before it is lost in the damaged part of the tar');
    }
    return [...this.found.values(), ...this.setAside];
  }

  addGap({ cause, isBridged, heldHeader }: Gap): void {
    this.isDamaged ||= cause !== 'joined';
    this.followsLostHeader = heldHeader === true;
    if (!isBridged) this.searchedFrom = this.count;
  }

  add(item: TarItem): void {
    checkMemberCount(++this.count);
    const { key, segments } = this.place(item.path);
    checkPath(segments);
    const isFolder = item.type === 'folder' || item.type === 'folder listing';
    // "./" is the top folder.
    if (segments.length === 0 && !isFolder) segments.push(this.source.name);
    const member: ListedMember = isFolder ? { segments, kind: 'folder' } : this.memberOf(item, segments);
    member.mode = item.mode;
    if (!isFolder && item.owner !== (this.firstOwner ??= item.owner)) this.notices.add(OWNERS);
    member.modifiedMs = Number.isFinite(item.modifiedMs) ? item.modifiedMs : this.source.modifiedMs;
    addRecorded(member, item, this.source.scratch);
    if (item.fault) addDamage(member, item.fault, item.offset);
    if (this.followsLostHeader) this.afterLostHeader.push(key);
    this.followsLostHeader = false;
    this.keep(isFolder ? `${key}/` : key, member);
  }

  private keep(key: string, member: ListedMember): void {
    if (this.searchedFrom !== undefined) {
      const isSound = (path: string): boolean =>
        (this.order.get(path) ?? Infinity) <= (this.searchedFrom ?? 0);
      const dataKey = key.replace(DOT_HEADER, '');
      if (isSound(key) || isSound(dataKey) || isSound(`${dataKey}/`)) {
        if (member.kind === 'folder') return;
        addDamage(member, 'it was found after a gap in the tar, and may belong to a tar inside this one');
        this.setAside.push({ ...member, segments: [SET_ASIDE, ...member.segments] });
        return;
      }
      if (this.isDamaged) member.notices = [...(member.notices ?? []), FOUND_AFTER_DAMAGE];
    }
    if (member.kind !== 'folder' && this.found.has(key)) this.notices.add(REPLACED);
    this.found.set(key, member);
    this.order.set(key, this.count);
  }

  private decoded(path: string): string {
    if (!NOT_ASCII.test(path)) return path;
    const { encoding } = this.source;
    const bytes = asciiBytes(path);
    return (
      decodeStrictUtf8(bytes) ?? (encoding === 'auto' ? decodeRawName(bytes) : decodeName(bytes, encoding))
    );
  }

  /** `key` is the same for every spelling of one path. */
  private place(path: string): { key: string; segments: string[] } {
    const text = this.decoded(path);
    const key = UNTIDY.test(text) ? text.split('/').filter(isName).join('/') : text;
    return { key, segments: key === '' ? [] : key.split('/') };
  }

  private memberOf(item: TarItem, segments: string[]): ListedMember {
    const { type, size, dataOffset: offset, linkPath } = item;
    if (type === 'symbolic link' && linkPath.length <= CONTAINER_LIMITS.linkTargetBytes)
      return { segments, kind: 'link', content: [new Uint8Array(Buffer.from(linkPath, 'latin1'))] };
    if (type === 'hard link' && size === 0) return this.hardLink(linkPath, segments);
    if (!FILE_TYPES.includes(type))
      return failedMember(
        segments,
        'special-file',
        `Its type in the tar is "${type}", which cannot be converted.`,
      );
    if (isSparse(item)) {
      const content = sparseContent(this.tar, item);
      if (content) return { segments, kind: 'file', content };
      return failedMember(
        segments,
        'damaged',
        'It is a sparse file whose map does not fit its data.',
        'Get another copy.',
      );
    }
    const length = Math.max(0, Math.min(size, this.tar.length - offset));
    const damage =
      length < size
        ? [{ message: `the tar member is cut short: ${length} of its ${size} bytes are there`, offset }]
        : undefined;
    const startsAs =
      appleFileKind(readBytes(this.tar, Math.min(offset, this.tar.length), Math.min(length, MAGIC_LENGTH))) ??
      'other';
    return {
      segments,
      kind: 'file',
      content: [{ offset, length }],
      damage,
      startsAs,
      // Set later. Declared here, they need no second allocation for each member.
      mode: undefined,
      modifiedMs: undefined,
    };
  }

  private hardLink(linkPath: string, segments: string[]): ListedMember {
    const path = this.place(linkPath).key;
    const first = this.found.get(path);
    if (!first) {
      const message = `It is a hard link to "${path}", which is not in the tar before it.`;
      return failedMember(segments, 'damaged', message, 'Get another copy.');
    }
    // Random, because it must differ from those of every other tar in the job.
    first.hardLink ??= { id: Math.floor(Math.random() * Number.MAX_SAFE_INTEGER), names: 1 };
    first.hardLink.names++;
    return { ...first, segments };
  }
}

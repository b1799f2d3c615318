// Turns a tar's entries into members.
import { appleFileKind, MAGIC_LENGTH } from '../../../../shared/formats/apple-file/layout';
import { asciiBytes, type ByteRange, readBytes } from '../../../../shared/model/bytes';
import { decodeName } from '../../../../shared/model/encodings';
import type { Notice } from '../../../../shared/model/job';
import { decodeRawName, decodeStrictUtf8, NOT_ASCII } from '../../../../shared/model/text';
import { failedMember } from '../failures';
import { checkMemberCount, checkPath, CONTAINER_LIMITS } from '../limits';
import type { Decoding, ListedMember } from '../listing';
import type { Piece } from '../pieces';
import { decodedFrom } from '../scratch';
import type { TarEntry } from './entries';
import { attributeOf } from './pax';
import { isSparse, sparseContent } from './sparse';

const FILE_TYPES: TarEntry['type'][] = ['File', 'OldFile', 'ContiguousFile', 'SparseFile', 'Link'];
/** Linux's own namespaces mean nothing on another machine. */
const HOST_ATTRIBUTE = /^(security|system|trusted)\./;

const REPLACED: Notice = {
  code: 'note',
  message: 'The tar holds several versions of some members. As with tar, only the last of each is taken.',
};
const HOST_ATTRIBUTES: Notice = {
  code: 'note',
  message: 'The security, system and trusted attributes that the tar records are left out.',
};

/** A path with an empty segment, or one that is a dot. */
const UNTIDY = /(?:^|\/)\.?(?:\/|$)/;
const isName = (segment: string): boolean => segment !== '' && segment !== '.';

export class TarMembers {
  readonly notices = new Set<Notice>();
  /** By path, or for folders by path and a slash. */
  private readonly found = new Map<string, ListedMember>();
  private count = 0;

  constructor(
    private readonly tar: ByteRange,
    private readonly source: Decoding,
  ) {}

  get members(): ListedMember[] {
    return [...this.found.values()];
  }

  add(entry: TarEntry): void {
    checkMemberCount(++this.count);
    const { key, segments } = this.place(entry.path);
    checkPath(segments);
    // "./" is the archive itself.
    if (segments.length === 0 && entry.size === 0) return;
    if (segments.length === 0) segments.push(this.source.name);
    const member = this.memberOf(entry, segments);
    member.mode = entry.mode;
    member.modifiedMs = Number.isFinite(entry.modifiedMs) ? entry.modifiedMs : this.source.modifiedMs;
    if (entry.records.length > 0) member.attributes = this.attributesOf(entry) ?? member.attributes;
    if (entry.fault)
      member.damage = [...(member.damage ?? []), { message: entry.fault, offset: entry.offset }];
    if (member.kind !== 'folder' && this.found.has(key)) this.notices.add(REPLACED);
    this.found.set(member.kind === 'folder' ? `${key}/` : key, member);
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

  private memberOf(entry: TarEntry, segments: string[]): ListedMember {
    const { type, size, dataOffset: offset, linkPath } = entry;
    if (type === 'Directory' || type === 'GNUDumpDir') return { segments, kind: 'folder' };
    if (type === 'SymbolicLink' && linkPath.length <= CONTAINER_LIMITS.linkTargetBytes)
      return { segments, kind: 'link', content: [new Uint8Array(Buffer.from(linkPath, 'latin1'))] };
    if (type === 'Link' && size === 0) return this.hardLink(linkPath, segments);
    if (!FILE_TYPES.includes(type))
      return failedMember(
        segments,
        'special-file',
        `It is a tar member of the type ${type}, which cannot be converted.`,
      );
    if (isSparse(entry)) {
      const content = sparseContent(this.tar, entry);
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

  /** bsdtar writes each attribute in both forms. The raw one can be read where it lies. */
  private attributesOf({ records }: TarEntry): Map<string, Piece[]> | undefined {
    const attributes = new Map<string, Piece[]>();
    const stated = records.flatMap((record) => {
      const attribute = attributeOf(record);
      return attribute ? [{ ...record, ...attribute }] : [];
    });
    for (const { name, isBase64, value, offset } of stated.sort(
      (a, b) => Number(a.isBase64) - Number(b.isBase64),
    )) {
      const macName = name.replace(/^user\./, '');
      if (HOST_ATTRIBUTE.test(name)) this.notices.add(HOST_ATTRIBUTES);
      else if (!isBase64) attributes.set(macName, [{ offset, length: value.length }]);
      else if (!attributes.has(macName))
        attributes.set(
          macName,
          decodedFrom([Buffer.from(value.toString('latin1'), 'base64')], this.source.scratch).pieces(),
        );
    }
    return attributes.size > 0 ? attributes : undefined;
  }
}

// A volume's files and folders as a container's members.
import type { Fault } from '../../../../shared/formats/disk/disk';
import { indexAt } from '../../../../shared/model/join-ranges';
import type {
  VolumeFacts,
  Loss,
  StoredName,
  Value,
  VolumeFile,
  VolumeFolder,
  VolumeItem,
} from '../../../../shared/formats/volume/volume';
import { type ByteRange, isAllZero, totalLength } from '../../../../shared/model/bytes';
import { fromMacTime } from '../../../../shared/model/dates';
import { decodeClassicName, encodingOfScript } from '../../../../shared/model/encodings';
import { type Failure, TwoforkError } from '../../../../shared/model/errors';
import { LIMITS } from '../../../../shared/model/limits';
import { formatSize } from '../../../../shared/model/text';
import { UNNAMED } from '../../../../shared/naming/rule-set';
import { allowedExpansion, checkExpansion, checkMemberCount } from '../limits';
import type { ContainerSource, ListedMember } from '../listing';
import { type Piece, rangeOfPieces } from '../pieces';
import { unreadable } from '../unreadable';
import { findLostChunks } from './chunks/check';
import { rangeOfChunks, tableOf } from './chunks/read';
import { metadataOf, piecesOf } from './metadata';
import type { ReadVolume } from './repeats';

/** Stands in for the name of damage that no file's name is left for. */
const UNKNOWN_ITEMS = '(damage)';
/** The byte of Finder info that gives the script of an item's own name, if its top bit is set. */
const SCRIPT = { at: 24, isGiven: 0x80 };
/** Whatever its mode was, a folder's owner has to be able to list it. */
const LISTABLE = 0o500;

/** Members name their folder by its path, so two folders of one name would become one. */
class FolderNames {
  private readonly copies = new Map<string, number>();

  take(name: string): string {
    const copies = this.copies.get(name) ?? 0;
    this.copies.set(name, copies + 1);
    return copies === 0 ? name : this.take(`${name} ${copies + 1}`);
  }
}

function failureOf({ message, advice }: Loss): Failure {
  return advice ? { code: 'unsupported', message, advice } : unreadable(message);
}

export class MemberList {
  /** Such an item may be the sidecar of another. */
  hasPlainItems = false;
  private readonly members: ListedMember[] = [];
  private readonly volumeNames = new FolderNames();
  private readonly hardLinks = new Map<object, ListedMember['hardLink']>();
  /** The lists of the folders that are being added. A hard link can lead back to one. */
  private readonly ancestors = new Set<VolumeItem[]>();
  /** Holes, compression and shared blocks let a small image give any amount. */
  private readonly bytes = { sound: 0, damaged: 0 };

  /** `faults` are in order. */
  constructor(
    private readonly source: ContainerSource,
    private readonly disk: ByteRange,
    private readonly faults: readonly Fault[],
  ) {}

  finish(): ListedMember[] {
    checkExpansion(this.source, this.bytes.sound);
    return this.members;
  }

  addFailure(segments: string[], { code, message, advice }: Failure): void {
    this.add({ segments, kind: 'file', error: { code, message, advice } });
  }

  addVolume(volume: ReadVolume, suffix: string): void {
    const { root, losses = [] } = volume;
    const first = this.members.length;
    this.addFolder(root, [this.volumeNames.take(this.nameOf(root.facts.name, volume) + suffix)], volume);
    const member = this.members[first] as ListedMember;
    if (losses.length > 0) member.notices = losses.map((message) => ({ code: 'loss', message }));
  }

  private nameOf(name: StoredName, { script = 0 }: ReadVolume, finderInfo?: Uint8Array): string {
    if (typeof name === 'string') return name || UNNAMED;
    const own = (finderInfo?.[SCRIPT.at] ?? 0) - SCRIPT.isGiven;
    const marked = (own > 0 ? encodingOfScript(own) : undefined) ?? encodingOfScript(script);
    return decodeClassicName(name, this.source.encoding, marked) || UNNAMED;
  }

  private add(member: ListedMember): void {
    this.source.checkpoint();
    checkMemberCount(this.members.push(member));
  }

  private memberOf(
    kind: ListedMember['kind'],
    segments: string[],
    facts: VolumeFacts,
    offset: number,
  ): ListedMember {
    const modifiedMs = fromMacTime(facts.modified) ?? this.source.modifiedMs;
    const member: ListedMember = { segments, kind, modifiedMs, mode: facts.mode, literal: !facts.isPlain };
    if (facts.isPlain) this.hasPlainItems = true;
    if (facts.attributes?.size)
      member.attributes = new Map(
        [...facts.attributes].map(([name, value]) => [name, piecesOf(value, offset)]),
      );
    return member;
  }

  /** A clause for each kind of fault that these values lie in. */
  private damageTo(values: (Value | undefined)[], offset: number): string[] {
    const { faults } = this;
    const endOf = (index: number): number =>
      (faults[index] as Fault).offset + (faults[index] as Fault).length;
    const places = new Set<string>();
    for (const piece of values.flatMap((value) => (value ? piecesOf(value, offset) : []))) {
      if (!('offset' in piece)) continue;
      const fault = faults[indexAt(piece.offset, faults.length, endOf)];
      if (fault && fault.offset < piece.offset + piece.length) places.add(`it lies in ${fault.place}`);
    }
    return [...places];
  }

  /** `damage` gets a clause if it is compressed, and known not to be whole. */
  private contentOf({ dataFork, compressed, target }: VolumeFile, offset: number, damage: string[]): Piece[] {
    if (!compressed) return piecesOf(target ?? dataFork, offset);
    const [table, store] = [tableOf(compressed.chunks), piecesOf(compressed.store, offset)];
    const { salvage, checkpoint } = this.source;
    if (salvage)
      findLostChunks({
        disk: rangeOfChunks(rangeOfPieces(this.disk, store), table, true),
        table,
        checkpoint,
      });
    if (table.codecs.includes('lost')) damage.push('a compressed chunk of it cannot be expanded');
    return [{ offset: 0, length: totalLength(compressed.chunks), table, store }];
  }

  private addFile(file: VolumeFile, segments: string[], { offset }: ReadVolume): void {
    const { facts, dataFork, resourceFork, compressed, index, target, hardLink } = file;
    const member = this.memberOf(target ? 'link' : 'file', segments, facts, offset);
    const damage = [...file.damage];
    if (this.faults.length > 0) {
      const values = [
        dataFork,
        resourceFork,
        compressed?.store,
        index,
        ...(facts.attributes?.values() ?? []),
      ];
      damage.push(...this.damageTo(values, offset));
    }
    if (target && damage.length > 0)
      return this.addFailure(segments, unreadable(`It is a damaged link: ${damage.join('; ')}.`));
    member.content = this.contentOf(file, offset, damage);
    // A link has dates like any item, and those are not worth a listed loss.
    if (!facts.isPlain && !(target && isAllZero(facts.finderInfo)))
      member.mac = metadataOf(facts, resourceFork, offset);

    const isRepeat = hardLink !== undefined && this.hardLinks.has(hardLink);
    if (hardLink && hardLink.names > 1 && !target) {
      if (!isRepeat)
        this.hardLinks.set(hardLink, {
          id: Math.floor(Math.random() * Number.MAX_SAFE_INTEGER),
          ...hardLink,
        });
      member.hardLink = this.hardLinks.get(hardLink);
    }
    const length = isRepeat ? 0 : totalLength(member.content) + totalLength(resourceFork);
    if (damage.length === 0) this.bytes.sound += length;
    else {
      const limit = allowedExpansion(this.source.content.length);
      if ((this.bytes.damaged += length) > limit) {
        const message = `It is damaged, and salvage has reached its limit of ${formatSize(limit)}: ${damage.join('; ')}.`;
        return this.addFailure(segments, unreadable(message));
      }
      member.damage = damage.map((message) => ({ message }));
    }
    this.add(member);
  }

  private addFolder({ facts, children }: VolumeFolder, segments: string[], volume: ReadVolume): void {
    if (segments.length >= LIMITS.folderDepth) {
      const message = `It lies deeper than the limit of ${LIMITS.folderDepth} folders.`;
      return this.addFailure(segments, new TwoforkError('limit', message));
    }
    if (this.ancestors.has(children))
      return this.addFailure(segments, unreadable('It is a hard link to a folder that it lies in.'));
    const member = this.memberOf('folder', segments, facts, volume.offset);
    if (member.mode !== undefined) member.mode |= LISTABLE;
    if (!facts.isPlain) member.mac = metadataOf(facts, [], volume.offset);
    const damage = this.damageTo([...(facts.attributes?.values() ?? [])], volume.offset);
    if (damage.length > 0) member.damage = damage.map((message) => ({ message }));
    this.add(member);

    const folderNames = new FolderNames();
    this.ancestors.add(children);
    for (const item of children) {
      if (item.kind === 'loss') {
        const name = item.name ? this.nameOf(item.name, volume) : UNKNOWN_ITEMS;
        this.addFailure(segments.concat(name), failureOf(item));
        continue;
      }
      const name = this.nameOf(item.facts.name, volume, item.facts.finderInfo);
      if (item.kind === 'folder') this.addFolder(item, segments.concat(folderNames.take(name)), volume);
      else this.addFile(item, segments.concat(name), volume);
    }
    this.ancestors.delete(children);
  }
}

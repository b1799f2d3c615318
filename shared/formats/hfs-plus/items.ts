// Makes each item what macOS shows: with its attributes, expanded, and with links in place of their stand-ins.
import { asciiText, type ByteRange, readBytes, totalLength } from '../../model/bytes';
import { LIMITS } from '../../model/limits';
import { decodeDecmpfs, DECMPFS_ATTRIBUTE } from '../decmpfs/decmpfs';
import { rangeOfValue } from '../volume/allocation';
import { Losses } from '../volume/losses';
import { isSpecial, MODE, type VolumeFile, type VolumeFolder, type VolumeItem } from '../volume/volume';
import type { Attributes } from './attributes';
import type { PlusFacts } from './records';

/** The hidden folders in the root that hold what hard links stand for, with the start of the names in each. */
const LINKED = {
  file: { folder: '\0\0\0\0HFS+ Private Data', prefix: 'iNode', codes: 'hlnkhfs+' },
  folder: { folder: '.HFS+ Private Directory Data\r', prefix: 'dir_', codes: 'fdrpMACS' },
};
const SYMBOLIC_LINK_CODES = 'slnkrhap';
/** The kernel keeps these for itself, and shows them to no program. */
const SYSTEM_ATTRIBUTE = 'com.apple.system.';
const ACCESS_LIST = 'com.apple.system.Security';
/** It only ties the names of a hard link together. */
const FIRST_LINK = 'com.apple.system.hfs.firstlink';

type Listed = (VolumeFile | VolumeFolder) & { facts: PlusFacts };

/** A folder that stands in for a lost record has no facts of HFS+. */
const hasRecord = (item: VolumeItem): item is Listed => item.kind !== 'loss' && 'unixMode' in item.facts;
const codesOf = ({ facts }: Listed): string => asciiText(facts.finderInfo, 0, 8);

export class Items {
  private readonly losses = new Losses();
  private readonly linked = new Map<string, VolumeItem>();
  private readonly used = new Set<VolumeItem>();

  constructor(
    private readonly volume: ByteRange,
    private readonly attributes: Attributes,
  ) {}

  private addAttributes(facts: PlusFacts, damage: string[]): void {
    facts.attributes = this.attributes.of(facts, damage);
    for (const name of facts.attributes?.keys() ?? []) {
      if (!name.startsWith(SYSTEM_ATTRIBUTE)) continue;
      facts.attributes?.delete(name);
      const kind = name === ACCESS_LIST ? 'accessList' : 'systemAttribute';
      if (name !== FIRST_LINK && !facts.losses.includes(kind)) facts.losses.push(kind);
    }
  }

  private expanded(file: VolumeFile & Listed): VolumeItem {
    const { name, attributes, isCompressed } = file.facts;
    const attribute = attributes?.get(DECMPFS_ATTRIBUTE);
    if (file.dataFork.length > 0 || (!attribute && !isCompressed)) return file;
    const fork = rangeOfValue(this.volume, file.resourceFork);
    const compression = attribute && decodeDecmpfs(rangeOfValue(this.volume, attribute), fork);
    if (!compression)
      return {
        kind: 'loss',
        name,
        message: 'It is compressed, and the table of its content is damaged or lost.',
      };
    if ('unknownMethod' in compression) {
      const message = `Its content is stored by method ${compression.unknownMethod}, which Twofork does not read.`;
      return {
        kind: 'loss',
        name,
        message,
        advice: 'Mount the image on a Mac, and convert the file from there.',
      };
    }
    const isInFork = compression.store === 'resource fork';
    file.compressed = { chunks: compression.chunks, store: isInFork ? file.resourceFork : attribute };
    if (isInFork) file.resourceFork = [];
    attributes?.delete(DECMPFS_ATTRIBUTE);
    return file;
  }

  private symbolicLink(file: VolumeFile & Listed): VolumeItem {
    const length = totalLength(file.dataFork);
    if (length === 0 || length > LIMITS.nameBytes || file.damage.length > 0)
      return {
        kind: 'loss',
        name: file.facts.name,
        message: 'It is a symbolic link whose target is damaged.',
      };
    if (codesOf(file) === SYMBOLIC_LINK_CODES) file.facts.finderInfo.fill(0, 0, SYMBOLIC_LINK_CODES.length);
    file.target = new Uint8Array(readBytes(rangeOfValue(this.volume, file.dataFork)));
    return file;
  }

  /** Undefined for a special file. */
  private completeFile(file: VolumeFile & Listed): VolumeItem | undefined {
    const { unixMode, name } = file.facts;
    if (isSpecial(unixMode)) return void this.losses.add(name, 'specialFile');
    this.addAttributes(file.facts, file.damage);
    return (unixMode & MODE.type) === MODE.link ? this.symbolicLink(file) : this.expanded(file);
  }

  /** The item that a hard link stands for, under the link's name. Any other item as it is. */
  private resolved(item: VolumeItem): VolumeItem {
    if (item.kind !== 'file' || !hasRecord(item)) return item;
    const { name, linkNumber, isInLinkChain } = item.facts;
    // Finder's aliases to folders have the same type and creator as links to folders.
    const kind =
      codesOf(item) === LINKED.file.codes ? LINKED.file : isInLinkChain ? LINKED.folder : undefined;
    if (!kind || codesOf(item) !== kind.codes) return item;
    const original = this.linked.get(`${kind.prefix}${linkNumber}`);
    if (!original)
      return { kind: 'loss', name, message: 'It is a hard link to an item that the catalog lacks.' };
    this.used.add(original);
    if (original.kind === 'loss') return { ...original, name };
    if (original.kind === 'folder') return { ...original, facts: { ...original.facts, name } };
    (original.hardLink ??= { names: 0 }).names++;
    return { ...original, facts: { ...original.facts, name }, damage: [...item.damage, ...original.damage] };
  }

  /** Changes the tree in place, and returns its losses. */
  complete(root: VolumeFolder): string[] {
    // It grows as it is gone through. A chain of folders can be too deep for recursion.
    const folders = [root];
    for (const folder of folders) {
      folder.children = folder.children.flatMap((item) => {
        if (item.kind === 'folder') folders.push(item);
        return item.kind === 'file' && hasRecord(item) ? (this.completeFile(item) ?? []) : item;
      });
      const damage: string[] = [];
      if (hasRecord(folder)) this.addAttributes(folder.facts, damage);
      for (const fault of damage)
        folder.children.push({ kind: 'loss', message: `This folder is damaged: ${fault}.` });
    }

    const hidden = root.children.filter(
      (item): item is VolumeFolder =>
        item.kind === 'folder' &&
        (item.facts.name === LINKED.file.folder || item.facts.name === LINKED.folder.folder),
    );
    for (const item of hidden.flatMap(({ children }) => children))
      this.linked.set(String(item.kind === 'loss' ? item.name : item.facts.name), item);
    // Each list is changed in place, since links to one folder share it.
    for (const { children } of folders)
      children.forEach((item, index) => (children[index] = this.resolved(item)));
    for (const folder of hidden) this.keepUnlinked(root, folder);
    this.countLosses(root);
    return this.losses.sentences();
  }

  /** Only now are the stand-ins of hard links gone, whose fields for owners hold other things. */
  private countLosses(root: VolumeFolder): void {
    const lists = new Set<VolumeItem[]>([[root]]);
    for (const items of lists)
      for (const item of items) {
        if (item.kind === 'folder') lists.add(item.children);
        if (hasRecord(item)) this.losses.add(item.facts.name, ...item.facts.losses);
      }
  }

  /** A hidden folder comes out only with the items that no link leads to. Files named `temp` were deleted while open. */
  private keepUnlinked(root: VolumeFolder, folder: VolumeFolder): void {
    const isDeleted = (item: VolumeItem): boolean => hasRecord(item) && item.facts.name.startsWith('temp');
    folder.children = folder.children.filter((item) => !this.used.has(item) && !isDeleted(item));
    folder.facts.name = String(folder.facts.name).replace(/[\0\r]/g, '');
    if (folder.children.length === 0) root.children = root.children.filter((item) => item !== folder);
  }
}

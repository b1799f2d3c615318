// ISO 9660, with Apple's extensions, and the names of Rock Ridge or Joliet.
import { asciiText } from '../../model/bytes';
import { fitFinderInfo } from '../../model/finder-info';
import { LIMITS } from '../../model/limits';
import { decodeStrictUtf8 } from '../../model/text';
import type { FileSystem } from '../disk/disk';
import { utf16Text } from '../disk/numbers';
import { UNREAD } from '../unread-disks/unread-disks';
import { Losses } from '../volume/losses';
import {
  bareFacts,
  emptyFile,
  FORK_LABELS,
  FORKS,
  isSpecial,
  type VolumeFacts,
  MODE,
  nameText,
  type StoredName,
  type Volume,
  type VolumeFolder,
  type VolumeItem,
} from '../volume/volume';
import { DirectoryTree, type DirectoryItem } from './directories';
import { decodeTime, FLAGS, isHighSierra, readDescriptors } from './records';

const FINDER_FLAGS_AT = 8;
const INVISIBLE = 0x40;
/** Files that keep Mac metadata beside or inside themselves. */
const MAC_NAME =
  /^(\._|__MACOSX$|\.AppleDouble$|RESOURCE\.FRK$|FINDER\.DAT$)|\.(hqx|sitx?|sea|cpt|dmg|smi|as)$/i;
/** A look for Mac files gives up here, and takes it that there are some. */
const MAX_DIRECTORIES_SEARCHED = 2000;

const isFolder = ({ record, use }: DirectoryItem): boolean =>
  (record.flags & FLAGS.folder) !== 0 || use.movedTo !== undefined;
const blockOf = ({ record, use }: DirectoryItem): number => use.movedTo ?? record.block;
const isMac = ({ use, resourceFork }: DirectoryItem): boolean =>
  !!(use.finderInfo ?? use.prodos) || resourceFork.length > 0;

/** Without the version that ends a file's name, and the full stop that ISO 9660 adds to a name with no extension. */
function nameOf({ record, use }: DirectoryItem, isJoliet: boolean): StoredName {
  if (use.name) return decodeStrictUtf8(use.name) ?? use.name;
  if (isJoliet) return utf16Text(record.name).replace(/(?<=.);\d+$/s, '');
  const ending = /(?<=.)\.?;\d+$/s.exec(asciiText(record.name));
  const bytes = record.name.subarray(0, ending?.index);
  return bytes.some((byte) => byte >= 0x80) ? bytes : asciiText(bytes);
}

/** Whether any entry of the tree passes, or, with a `limit`, some directories could not be looked at. */
function search(tree: DirectoryTree, passes: (entry: DirectoryItem) => boolean, limit?: number): boolean {
  const blocks = new Set([tree.descriptor.root.block]);
  for (const block of blocks) {
    const { entries, fault } = tree.read(block);
    if (entries.some(passes) || (limit && (fault || blocks.size > limit))) return true;
    for (const entry of entries) if (isFolder(entry)) blocks.add(blockOf(entry));
  }
  return false;
}

class TreeReader {
  private readonly losses = new Losses();
  private readonly seen = new Set<number>();

  /** `twins` are the same files in another tree that has Apple's extensions, by their marks. */
  constructor(
    private readonly tree: DirectoryTree,
    private readonly twins = new Map<string, DirectoryItem>(),
  ) {}

  private factsOf(entry: DirectoryItem, name: StoredName): VolumeFacts {
    const { record, use } = entry;
    const { times = {}, prodos, icon, mode } = use;
    this.losses.add(name, ...(use.losses ?? []));
    if (use.hasAttributes || record.hasAttributes) this.losses.add(name, 'isoAttributes');
    const finderInfo = fitFinderInfo(use.finderInfo);
    const isHidden = (record.flags & FLAGS.hidden) !== 0;
    if (isHidden && !prodos)
      finderInfo[FINDER_FLAGS_AT] = (finderInfo[FINDER_FLAGS_AT] as number) | INVISIBLE;
    return bareFacts(name, {
      finderInfo,
      created: decodeTime(times.created),
      modified: decodeTime(times.modified) || decodeTime(record.time),
      backedUp: decodeTime(times.backedUp),
      accessed: decodeTime(times.accessed),
      mode: mode === undefined ? undefined : mode & MODE.permissions,
      prodos,
      icon,
      isPlain: !isMac(entry) && !isHidden && !times.created,
    });
  }

  private items(listed: DirectoryItem, depth: number): VolumeItem[] {
    const name = nameOf(listed, this.tree.descriptor.isJoliet);
    const twin = isFolder(listed) ? undefined : this.twins.get(markOf(listed, this.tree));
    const entry = twin ? { ...twin, record: listed.record } : listed;
    const { use, record } = entry;
    if (use.isMoved) return [];
    if (isFolder(entry)) return this.folder(this.factsOf(entry, name), blockOf(entry), depth + 1);
    if (isSpecial(use.mode ?? 0)) return (this.losses.add(name, 'specialFile'), []);
    const form = use.unreadForm ?? (record.isInterleaved ? 'interleaved with other files' : undefined);
    if (form) {
      const message = `It is ${form}, which Twofork does not read.`;
      return [{ kind: 'loss', name, message, advice: 'Mount the disc, and copy the file from there.' }];
    }
    const file = emptyFile(this.factsOf(entry, name));
    file.target = use.target;
    for (const fork of FORKS) {
      const records = entry[fork].filter(({ length }) => length > 0);
      file[fork] = records.map((each) => this.tree.runOf(each));
      if (file[fork].some(({ length }, index) => length !== records[index]?.length))
        file.damage.push(`its ${FORK_LABELS[fork]} reaches past the end of the image`);
      file[fork] = file[fork].filter(({ length }) => length > 0);
    }
    return [file];
  }

  /** None for the folder that only holds the directories which Rock Ridge has moved. */
  folder(facts: VolumeFacts, block: number, depth = 0): VolumeFolder[] {
    const folder: VolumeFolder = { kind: 'folder', facts, children: [] };
    // Whoever lists the volume reports the depth.
    if (depth > LIMITS.folderDepth) return [folder];
    const { entries, fault } = this.seen.has(block)
      ? { entries: [], fault: 'it shares its directory with another folder' }
      : this.tree.read(block);
    this.seen.add(block);
    if (depth > 0 && entries.length > 0 && entries.every(({ use }) => use.isMoved)) return [];
    folder.children = entries.flatMap((entry) => this.items(entry, depth));
    if (fault) folder.children.push({ kind: 'loss', message: `This folder is damaged: ${fault}.` });
    return [folder];
  }

  read(): Volume {
    const { name, root, isJoliet } = this.tree.descriptor;
    const label = (isJoliet ? utf16Text(name) : asciiText(name)).replace(/[\0 ]+$/, '');
    const facts = bareFacts(isJoliet ? label : name.subarray(0, label.length), {
      modified: decodeTime(root.time),
      isPlain: true,
    });
    const [folder] = this.folder(facts, root.block) as [VolumeFolder];
    return { root: folder, notes: [], losses: this.losses.sentences() };
  }
}

/**
 * What tells a file in both trees: where its data lies. Empty files share their address, so the start of the name
 * counts too, as the primary tree would spell it.
 */
function markOf(item: DirectoryItem, tree: DirectoryTree): string {
  const { block, length } = item.record;
  if (length > 0) return `${block} ${length}`;
  const [stem = ''] = nameText(nameOf(item, tree.descriptor.isJoliet)).split('.');
  return `${block} ${stem.slice(0, 4).toUpperCase().replace(/\W/g, '_')}`;
}

function filesByMark(tree: DirectoryTree): Map<string, DirectoryItem[]> {
  const files = new Map<string, DirectoryItem[]>();
  search(tree, (item) => {
    const mark = markOf(item, tree);
    if (!isFolder(item) && !files.get(mark)?.push(item)) files.set(mark, [item]);
    return false;
  });
  return files;
}

/**
 * Rock Ridge has the fullest names, then Joliet. But Apple's extensions may be in the primary tree alone, so Joliet's
 * names serve only if every file, with its fork and type, can be found under them.
 */
function decodeSession(primary: DirectoryTree, joliet: DirectoryTree | undefined): Volume {
  const hasRockRidge = primary.read(primary.descriptor.root.block).use.mode !== undefined;
  if (!joliet || hasRockRidge) return new TreeReader(primary).read();
  const named = filesByMark(joliet);
  const twins = new Map<string, DirectoryItem>();
  const hasFork = ({ resourceFork }: DirectoryItem): boolean => resourceFork.length > 0;
  for (const [mark, items] of filesByMark(primary)) {
    const others = named.get(mark) ?? [];
    const lacks = (test: (item: DirectoryItem) => boolean): boolean =>
      others.filter(test).length < items.filter(test).length;
    const lacksMetadata = lacks(isMac) || lacks(hasFork);
    if (others.length < items.length || (lacksMetadata && others.length > 1))
      return new TreeReader(primary).read();
    if (lacksMetadata) twins.set(mark, items[0] as DirectoryItem);
  }
  return new TreeReader(joliet, twins).read();
}

export const iso9660: FileSystem = {
  sharesDisc: true,
  find({ disk, offset }) {
    const descriptors = readDescriptors(disk, offset);
    const [primary, joliet] = [false, true].map((isJoliet) => {
      const descriptor = descriptors.find((each) => each.isJoliet === isJoliet);
      return descriptor && new DirectoryTree(disk, offset, descriptor);
    });
    if (!primary) return isHighSierra(disk, offset) ? UNREAD.highSierra : undefined;
    const showsMacFiles = (tree: DirectoryTree | undefined): boolean => {
      const hasMacName = (entry: DirectoryItem): boolean =>
        MAC_NAME.test(nameText(nameOf(entry, tree === joliet)));
      return !!tree && search(tree, (entry) => isMac(entry) || hasMacName(entry), MAX_DIRECTORIES_SEARCHED);
    };
    return {
      system: 'an ISO 9660',
      offset: 0,
      end: primary.end,
      blockSize: primary.descriptor.blockSize,
      read: () => decodeSession(primary, joliet),
      showsMacFiles: () => showsMacFiles(primary) || showsMacFiles(joliet),
    };
  },
};

import type { LimitFunction } from 'p-limit';
import type { NameEncoding, ReadingChoices } from '../../../shared/model/options';
import { twoforkHome } from '../../platform/home';
import { releaseLatestFile } from '../../stores/containers/borrowed-files';
import type { Control } from '../control';
import { removeTree } from '../spool/folders';
import type { InnerContainers } from './inner-containers';
import type { Item, OpenedContainer } from './item';
import type { Node } from './tree-node';
import type { PlainFile } from './plain-files';
import { Selection } from './selection';

/** How a command that only reads, such as `compare`, takes its files. */
export interface ReadSettings extends ReadingChoices {
  encoding: NameEncoding;
  unpack?: boolean;
  /** Attributes to leave out. */
  drop?: string[];
}

/** What one scan is asked for, and what it gathers besides items. */
export interface Scan {
  encoding: NameEncoding;
  unpack: boolean;
  /** Disk images, tars and archives are opened too. */
  open?: boolean;
  /** A file that is named is taken as with `open`, and so is the only file in it, as in `Disk.img.bin`. */
  opensNamed?: boolean;
  /** With `opensNamed`: the ordinary scan, which takes over for a container that holds several files. */
  usual?: Scan;
  /** No container is opened, not even one that is named. */
  keepsClosed?: boolean;
  choices?: ReadingChoices & { all?: boolean; salvage?: boolean };
  /** A path on the volume that output goes to, whose free room limits how far an archive may expand. */
  destination?: string;
  /** Plain files are copied too. */
  copiesAll?: boolean;
  /**
   * Set when the disk is slow to answer, so that the scan asks for many things at once. It limits the folders at
   * work: a share's client remembers what a listing told of each file for only about a second.
   */
  asksAhead?: LimitFunction;
  control: Control;
  /** Folders to stay out of: the destination, and Twofork's home. */
  avoid: Set<string>;
  onFound(count: number): void;
  /** Called with a container's length before it is listed, which this thread has to do alone. */
  onListing?(bytes: number): void;
  spools: string[];
  /** Gives items their facts. A scan that has it streams: folders on disk are left to be listed later. */
  describe?(items: readonly Item[]): Promise<void>;
  /** Of these files in one folder, gives the plain ones their `plainBytes` where they stay, or else their `facts`. */
  findPlain?(files: readonly Node[], before?: Met): Promise<void>;
  /** In the folders that have had their turn. Unlike a running count, it does not depend on who answers first. */
  met?: Met;
  /** The containers that an earlier scan opened, by path. */
  opened?: Map<string, OpenedItems>;
}

export interface Met {
  readonly items: number;
  readonly macFiles: number;
}

export interface OpenedItems {
  version: string;
  items: Item[];
}

/** Where in the tree the walk is. */
export interface Position {
  depth: number;
  selection: Selection;
  /** Takes the plain files of the folder being listed. */
  plainFiles?: PlainFile[];
  /** What the scan had met when it started on that folder. */
  met?: Met;
  container?: OpenedContainer;
  /** Takes the files of the container being walked, where looking into each can wait. */
  inner?: InnerContainers;
  /** How many containers lie around it. */
  nesting: number;
  /** How many more bytes of containers may be opened inside the outermost one. */
  allowance?: { bytes: number };
}

/** A scan that opens no container unless it is named, and describes nothing. */
export function plainScan(encoding: NameEncoding, control: Control): Scan {
  return { encoding, control, unpack: false, avoid: new Set(), onFound: () => {}, spools: [] };
}

export function scanToRead(choices: ReadSettings, control: Control): Scan {
  const { encoding, open, unpack = false } = choices;
  const avoid = new Set([twoforkHome()]);
  return { ...plainScan(encoding, control), open, unpack: unpack || open === true, choices, avoid };
}

/** The members of the containers that it opened cannot be read afterwards. */
export function closeScan({ spools }: Scan): void {
  releaseLatestFile();
  spools.splice(0).forEach(removeTree);
}

export function startPosition(selection = new Selection()): Position {
  return { depth: 0, selection, nesting: 0 };
}

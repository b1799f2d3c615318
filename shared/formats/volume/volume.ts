// What every file system yields: a tree of files whose forks are runs of the volume's bytes.
import { TwoforkError } from '../../model/errors';
import { fitFinderInfo } from '../../model/finder-info';
import type { ProdosInfo } from '../../model/prodos';
import { decodeMacRoman } from '../../model/text';
import type { Chunk } from '../disk/chunks';

/** The unit in which disks and their structures are counted. */
export const BLOCK = 512;
/** Where a volume describes itself, after two boot blocks. */
export const VOLUME_HEADER_AT = 2 * BLOCK;

export interface Run {
  /** From the volume's start. Undefined for a hole, or for bytes that are lost. */
  offset: number | undefined;
  length: number;
}

/** Bytes that were found inside the volume's own structures, or where they lie on it. */
export type Value = Uint8Array | Run[];

/** Text, or bytes in the script of the classic system that wrote them. */
export type StoredName = string | Uint8Array;

/** What HFS and MFS record of an item. */
export interface ItemFacts {
  /** In the encoding of the system that wrote it. */
  name: Uint8Array;
  /** All 32 bytes. */
  finderInfo: Uint8Array;
  locked: boolean;
  isProtected: boolean;
  /** Seconds from 1904, and 0 for none. */
  created: number;
  modified: number;
  backedUp: number;
}

/** With what the other file systems record too. */
export interface VolumeFacts extends Omit<ItemFacts, 'name'> {
  name: StoredName;
  accessed?: number;
  /** Its Unix permissions. */
  mode?: number;
  prodos?: ProdosInfo;
  /** In black and white, without a mask. */
  icon?: Uint8Array;
  attributes?: Map<string, Value>;
  /** Only its name, date and mode are recorded, so it is no Mac file. */
  isPlain?: boolean;
}

export interface VolumeFile {
  kind: 'file';
  facts: VolumeFacts;
  dataFork: Run[];
  resourceFork: Run[];
  /** Clauses. When there is any, the file is only what was readable. */
  damage: string[];
  /** Its content, in place of the data fork. */
  compressed?: { chunks: Chunk[]; store: Value };
  /** The blocks that say where its forks lie, if it has such blocks to itself. */
  index?: Run[];
  /** It is a symbolic link to this path. */
  target?: Uint8Array;
  /** Shared by all the names of one file. */
  hardLink?: { names: number };
}

export interface VolumeFolder {
  kind: 'folder';
  facts: VolumeFacts;
  children: VolumeItem[];
}

/** An item of which nothing can be saved, or damage to the folder that it lies in. */
export interface Loss {
  kind: 'loss';
  /** Of the item that is lost, where that is still known. */
  name?: StoredName;
  /** A sentence. */
  message: string;
  /** Given for an item that is sound, in a form that is not read: what to do about it. */
  advice?: string;
}

export type VolumeItem = VolumeFile | VolumeFolder | Loss;

export interface Volume {
  /** It has the volume's name. */
  root: VolumeFolder;
  /** Sentences about faults that cost no file. */
  notes: string[];
  /** Sentences about what the volume records and no output can hold. */
  losses?: string[];
  /** The number of the script that its names are in, where it says. */
  script?: number;
}

export const FORKS = ['dataFork', 'resourceFork'] as const;
export type ForkName = (typeof FORKS)[number];
export const FORK_LABELS: Record<ForkName, string> = { dataFork: 'data fork', resourceFork: 'resource fork' };

/** In a file's flags, on HFS and MFS alike. HFS+ has only the first. */
export const FILE_FLAGS = { locked: 0x01, protected: 0x40 } as const;

/** The type and the permissions in a Unix mode. */
export const MODE = { type: 0o170000, folder: 0o040000, file: 0o100000, link: 0o120000, permissions: 0o777 };

/** A pipe, a socket or a device. A mode of 0 is that of a file which no Unix has touched. */
export function isSpecial(mode: number): boolean {
  return ![0, MODE.folder, MODE.file, MODE.link].includes(mode & MODE.type);
}

/** A string with a length byte, cut to `maxLength`. */
export function pascalBytes(bytes: Uint8Array, at: number, maxLength: number): Uint8Array {
  return bytes.subarray(at + 1, at + 1 + Math.min(bytes[at] ?? 0, maxLength));
}

export function isWholeBlocks(length: number): boolean {
  return length > 0 && length % BLOCK === 0;
}

/** Two signature bytes alone would match one file in 65,536, and all the checks together no damaged header. */
export function allButOne(checks: readonly boolean[]): boolean {
  return checks.filter((holds) => !holds).length <= 1;
}

/** For an item that has nothing but its name and what is given. */
export function bareFacts(name: StoredName, given?: Partial<VolumeFacts>): VolumeFacts {
  const none = { locked: false, isProtected: false, created: 0, modified: 0, backedUp: 0 };
  return { name, finderInfo: fitFinderInfo(undefined), ...none, ...given };
}

export function bareFolder(name: StoredName, given?: Partial<VolumeFacts>): VolumeFolder {
  return { kind: 'folder', facts: bareFacts(name, given), children: [] };
}

export function emptyFile(facts: VolumeFacts): VolumeFile {
  return { kind: 'file', facts, dataFork: [], resourceFork: [], damage: [] };
}

/** For messages. */
export function nameText(name: StoredName): string {
  return typeof name === 'string' ? name : decodeMacRoman(name);
}

/** `fault` reads after "The volume". Salvage would not help, so it is not advised. */
export function unreadableVolume(fault: string): TwoforkError {
  return new TwoforkError('damaged', `The volume ${fault}.`, 'Get another copy.');
}

export const COPY_USED = "The volume's header is damaged, so its copy was used.";

// A stamp tells undo and recovery whether a file is still as Twofork left it. The change time cannot:
// every rename and backup moves it.
import type { Stats } from 'node:fs';
import { type ByteRange, readBytes } from '../../../shared/model/bytes';
import { isHostMark } from '../../../shared/model/host-marks';
import { platform } from '../../platform/current';
import { lazyContent, type OpenFile, readLink, statIfPresent, withOpenFile } from '../../platform/files';
import { Digest } from './digest';
import {
  folderStamp,
  isFolderStamp,
  isLinkStamp,
  linkStamp,
  type StampedFile,
  partsOfStamp,
} from './journal/entry';

export { isFolderStamp, isLinkStamp, linkStamp } from './journal/entry';

const SAMPLES = 16;
const SAMPLE_LENGTH = 64 * 1024;
/** A stamp covers all of a file up to this size. */
export const STAMPED_BYTES = SAMPLES * SAMPLE_LENGTH;

/** All of a file up to 1 MiB, and as much of a larger one, spread evenly. */
function addContent(digest: Digest, content: ByteRange): void {
  if (content.length <= STAMPED_BYTES) return void digest.add(readBytes(content));
  for (let sample = 0; sample < SAMPLES; sample++) {
    const position = Math.floor(((content.length - SAMPLE_LENGTH) * sample) / (SAMPLES - 1));
    digest.add(readBytes(content, position, SAMPLE_LENGTH));
  }
}

/** What macOS and its indexer note on a file that is only opened. */
const USAGE_NOTES = /^com\.apple\.(lastuseddate#PS|provenance|macl|metadata:kMDLabel_.*)$/;

/** An attribute that comes and goes without anyone editing the file. Stamps leave it out. */
export function isIncidental(attribute: string): boolean {
  return isHostMark(attribute) || USAGE_NOTES.test(attribute);
}

function digestOfContent(content: ByteRange | undefined): Digest {
  const digest = new Digest();
  if (content) addContent(digest, content);
  return digest;
}

export function addAttributes(digest: Digest, attributes: [string, ByteRange][]): Digest {
  for (const [name, value] of attributes.sort(([a], [b]) => (a < b ? -1 : 1)))
    addContent(digest.addText(name), value);
  return digest;
}

function digestOf(content: ByteRange | undefined, attributes: ReadonlyMap<string, ByteRange>): string {
  const digest = digestOfContent(content);
  if (attributes.size === 0) return digest.toString();
  const lasting = [...attributes].filter(([name]) => !isIncidental(name));
  return addAttributes(digest, lasting).toString();
}

export function stampOf(
  stats: Stats,
  content: ByteRange | undefined,
  attributes: ReadonlyMap<string, ByteRange>,
): string {
  return `${stats.size}:${Math.floor(stats.mtimeMs)}:${stats.mode}:${digestOf(content, attributes)}`;
}

/** For a file or folder whose data Twofork did not write. */
export function attributeStamp(stats: Stats, attributes: ReadonlyMap<string, ByteRange>): string {
  return stats.isDirectory()
    ? folderStamp(digestOf(undefined, attributes))
    : stampOf(stats, undefined, attributes);
}

/** The stamp of an ordinary file, which covers its content. */
export function stampAt(path: string): string {
  return withOpenFile(path, (file) =>
    stampOf(file.stats, lazyContent(file), platform().readAttributes(file)),
  );
}

/** Undefined when nothing is there. */
export function currentStamp(path: string, withContent: boolean): string | undefined {
  const stats = statIfPresent(path);
  if (!stats) return undefined;
  if (stats.isSymbolicLink()) return linkStamp(readLink(path));
  if (!stats.isFile() && (withContent || !stats.isDirectory())) return 'other';
  if (withContent) return stampAt(path);
  return withOpenFile(path, (file) => attributeStamp(file.stats, platform().readAttributes(file)));
}

export function digestOfValue(value: ByteRange): string {
  return digestOfContent(value).toString();
}

/** A digest of every byte, for a file too large for its stamp to cover. `onBlock` may throw, to stop it. */
export function wholeDigest(content: ByteRange, onBlock?: () => void): string {
  const digest = new Digest();
  const buffer = new Uint8Array(SAMPLE_LENGTH * 4);
  for (let position = 0; position < content.length; position += buffer.length) {
    const block = buffer.subarray(0, content.length - position);
    content.readInto(block, position);
    digest.add(block);
    onBlock?.();
  }
  return digest.toString();
}

/** For `ItemChanges.needs`, where the files are not open already. */
export function sourceStamps(paths: readonly string[]): [path: string, stamp: string][] {
  return paths.map((path) => [path, currentStamp(path, false) ?? '']);
}

// Compares a file with the stamp that it got, and overlooks the changes that do not matter to the caller.

/**
 * - `unchanged`: nothing but incidental attributes may differ.
 * - `copy`: its mode and time may differ too, as on another machine or after a copy.
 * - `holds`: it may also have gained any attribute.
 */
export type Likeness = 'unchanged' | 'copy' | 'holds';

type Attributes = Map<string, ByteRange>;

/** With more added attributes than this, trying every subset would take too long, so only none and all are tried. */
const MOST_OPTIONAL_ATTRIBUTES = 10;

function* subsetsOf<Each>(all: Each[]): Generator<Each[]> {
  yield all;
  if (all.length > MOST_OPTIONAL_ATTRIBUTES) return yield [];
  for (let bits = 0; bits < 2 ** all.length - 1; bits++) yield all.filter((_, at) => (bits >> at) & 1);
}

/**
 * A stamp does not name its attributes, and one of history version 1 covers the incidental ones too. So each
 * choice of those that may have been added is tried.
 */
function hasDigest(
  wanted: string | undefined,
  content: Digest,
  attributes: Attributes,
  likeness: Likeness,
): boolean {
  const all = [...attributes];
  const lasting = all.filter(([name]) => !isIncidental(name));
  const incidental = all.filter(([name]) => isIncidental(name));
  const matches = (some: typeof all): boolean => addAttributes(content.copy(), some).toString() === wanted;
  const choices = likeness === 'holds' ? [...subsetsOf(lasting)] : [lasting];
  return (
    choices.some((some) => matches([...some])) ||
    [...subsetsOf(incidental)].some((some) => matches([...lasting, ...some]))
  );
}

function hasStatus({ stats }: OpenFile, output: StampedFile, likeness: Likeness): boolean {
  const { size, modified, mode } = partsOfStamp(output.stamp);
  const sameTime = Math.floor(stats.mtimeMs) === modified;
  if (likeness === 'unchanged') return stats.size === size && sameTime && stats.mode === mode;
  if (output.attributesOnly) return likeness === 'holds' || stats.size === size;
  // Where only samples are known, the time is the one other sign of an edit.
  return stats.size === size && (sameTime || size <= STAMPED_BYTES || output.digest !== undefined);
}

/** `rewind` takes back, in the map that it is given, what later batches did to the attributes. */
export function isAsStamped(
  output: StampedFile,
  likeness: Likeness,
  rewind?: (attributes: Attributes) => void,
): boolean {
  const { path, stamp, digest } = output;
  const stats = statIfPresent(path);
  if (isLinkStamp(stamp)) return stats?.isSymbolicLink() === true && linkStamp(readLink(path)) === stamp;
  if (!(isFolderStamp(stamp) ? stats?.isDirectory() : stats?.isFile())) return false;
  return withOpenFile(path, (file) => {
    const isFile = file.stats.isFile();
    if (isFile && !hasStatus(file, output, likeness)) return false;
    const content = isFile && !output.attributesOnly ? lazyContent(file) : undefined;
    const attributes = platform().readAttributes(file);
    rewind?.(attributes);
    if (!hasDigest(partsOfStamp(stamp).digest, digestOfContent(content), attributes, likeness)) return false;
    return !content || digest === undefined || wholeDigest(content) === digest;
  });
}

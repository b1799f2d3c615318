// A stamp tells undo and recovery whether a file is still as Twofork left it. The change time cannot:
// every rename and backup moves it.
import type { Stats } from 'node:fs';
import { type ByteRange, readBytes } from '../../../shared/model/bytes';
import { platform } from '../../platform/current';
import { lazyContent, readLink, statIfPresent, withOpenFile } from '../../platform/files';
import { Digest } from './digest';

const FOLDER = 'folder:';
const LINK = 'link:';
const SAMPLES = 16;
const SAMPLE_LENGTH = 64 * 1024;

/** All of a file up to 1 MiB, and as much of a larger one, spread evenly. */
function addContent(digest: Digest, content: ByteRange): void {
  if (content.length <= SAMPLES * SAMPLE_LENGTH) return void digest.add(readBytes(content));
  for (let sample = 0; sample < SAMPLES; sample++) {
    const position = Math.floor(((content.length - SAMPLE_LENGTH) * sample) / (SAMPLES - 1));
    digest.add(readBytes(content, position, SAMPLE_LENGTH));
  }
}

function digestOf(content: ByteRange | undefined, attributes: ReadonlyMap<string, ByteRange>): string {
  const digest = new Digest();
  if (content) addContent(digest, content);
  if (attributes.size > 0) {
    for (const [name, value] of [...attributes].sort(([a], [b]) => (a < b ? -1 : 1))) {
      digest.addText(name);
      addContent(digest, value);
    }
  }
  return digest.toString();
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
    ? FOLDER + digestOf(undefined, attributes)
    : stampOf(stats, undefined, attributes);
}

export function linkStamp(target: string): string {
  return LINK + target;
}

export const isFolderStamp = (stamp: string): boolean => stamp.startsWith(FOLDER);
export const isLinkStamp = (stamp: string): boolean => stamp.startsWith(LINK);

/** Of an ordinary file, with its content. */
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
  return digestOf(value, new Map());
}

/** For `Entry.needs`, where the files are not open already. */
export function sourceStamps(paths: readonly string[]): [path: string, stamp: string][] {
  return paths.map((path) => [path, currentStamp(path, false) ?? '']);
}

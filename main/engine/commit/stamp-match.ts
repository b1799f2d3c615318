// Compares a file with the stamp that it got, and overlooks the changes that do not matter to the caller.
import type { ByteRange } from '../../../shared/model/bytes';
import { platform } from '../../platform/current';
import { lazyContent, type OpenFile, readLink, statIfPresent, withOpenFile } from '../../platform/files';
import type { Digest } from './digest';
import type { Output } from './journal/entry';
import { isFolderStamp, isLinkStamp, linkStamp, partsOfStamp } from './journal/stamp-text';
import { addAttributes, digestOfContent, isIncidental, STAMPED_BYTES, wholeDigest } from './stamp';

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

function hasStatus({ stats }: OpenFile, output: Output, likeness: Likeness): boolean {
  const { size, modified, mode } = partsOfStamp(output.stamp);
  const sameTime = Math.floor(stats.mtimeMs) === modified;
  if (likeness === 'unchanged') return stats.size === size && sameTime && stats.mode === mode;
  if (output.attributesOnly) return likeness === 'holds' || stats.size === size;
  // Where only samples are known, the time is the one other sign of an edit.
  return stats.size === size && (sameTime || size <= STAMPED_BYTES || output.digest !== undefined);
}

/** `rewind` takes back, in the map that it is given, what later batches did to the attributes. */
export function isAsStamped(
  output: Output,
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

// All that comes of one file: what the job writes, and what the library returns.
import type { Failure } from '../model/errors';
import type { MacFile } from '../model/mac-file';
import type { CopyKind, NoCopyReason } from '../model/copy-counts';
import { type Copy, type CopyOptions, isCopy } from './converter';
import { fileCopies, resourceCopies } from './copies';
import { reasonByContent, reasonByKind } from './no-copy';
import { sourceOf } from './source';

export interface FileExport {
  /** Those of its resources have the `folder` that they go in. */
  copies: (Copy & { folder?: string })[];
  /** The parts that gave no copy. */
  failures: Failure[];
  /** Why the file as a whole has none, where nothing is wrong with it. */
  noCopy?: NoCopyReason;
}

export interface ExportOptions extends Partial<CopyOptions> {
  resources?: boolean;
  /** It has metadata that was seen and not read, so a fork that it seems to lack may be there. */
  unread?: boolean;
}

export function exportOf(file: MacFile, options: ExportOptions): FileExport {
  const source = sourceOf(file, options);
  const { forkDamage, data, dataIsFork } = source;
  const whole = fileCopies(source);
  const parts = options.resources ? source.resources.flatMap((each) => resourceCopies(each, source)) : [];
  const failures = [...whole, ...parts].flatMap((listed) => (isCopy(listed) ? [] : [listed.failure]));
  const byKind = reasonByKind(source);
  // A broken map hides resources, which matters where they are wanted or are all that the file has.
  const hidesContent = forkDamage !== undefined && !byKind && (data.length === 0 || dataIsFork);
  if (failures.length === 0 && (hidesContent || (forkDamage && options.resources)))
    failures.push({ code: 'damaged', message: `It is damaged: ${forkDamage}.`, advice: 'Get another copy.' });
  const reason = whole.length > 0 || hidesContent ? undefined : (byKind ?? reasonByContent(source));
  const isUnsure = options.unread && data.length === 0 && !source.hasFork;
  const isAnswered = reason === 'resources' && parts.some(isCopy);
  const folder = `${file.name} resources`;
  return {
    copies: [...whole.filter(isCopy), ...parts.filter(isCopy).map((copy) => ({ ...copy, folder }))],
    failures,
    noCopy: isUnsure || isAnswered ? undefined : reason,
  };
}

/** A text and its styled page count as one text. A document with a note is one that could not be made usable. */
export function countsAs({ kind, isSecondForm, notes = [] }: Copy): CopyKind | undefined {
  return isSecondForm || (kind === 'document' && notes.length > 0) ? undefined : kind;
}

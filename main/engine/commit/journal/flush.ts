import { dirname } from 'node:path';
import { platform } from '../../../platform/current';
import { statIfPresent } from '../../../platform/files';
import { type ItemChanges, outputsOf } from './entry';
import { isFolderStamp } from './stamp-text';
import { foldersTouchedBy, throughMoves } from './folder-states';

function keepingFoldersOf(entries: readonly ItemChanges[]): string[] {
  return entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'keep' ? dirname(step.to) : [])),
  );
}

/** Puts the names and attributes that a commit has changed on stable storage. Throws if a disk has gone. */
export function flushChanges(entries: readonly ItemChanges[]): void {
  const forwards = throughMoves(entries, 'forwards');
  const folders = new Set([...foldersTouchedBy(entries), ...keepingFoldersOf(entries)]);
  const edited = entries
    .flatMap(outputsOf)
    .filter(({ attributesOnly, stamp }) => attributesOnly && !isFolderStamp(stamp));
  platform().flush(
    [...folders].map(forwards),
    edited.map(({ path }) => forwards(path)),
  );
}

/** The same after an undo or a recovery, when any of their folders and files may be missing. */
export function flushReverted(entries: readonly ItemChanges[], alsoFolders: readonly string[] = []): void {
  const folders = new Set([...foldersTouchedBy(entries), ...keepingFoldersOf(entries), ...alsoFolders]);
  const edited = entries.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'attributes' ? step.path : [])),
  );
  flushPresent(
    folders,
    edited.filter((path) => statIfPresent(path)?.isFile()),
  );
}

export function flushPresent(folders: Iterable<string>, files: readonly string[] = []): void {
  platform().flush(
    [...new Set(folders)].filter((path) => statIfPresent(path)),
    files,
  );
}

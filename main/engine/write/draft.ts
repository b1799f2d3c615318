// One item's output, worked out for a given name.
import { basename } from 'node:path';
import { isAllZero, NO_BYTES } from '../../../shared/model/bytes';
import { sameName } from '../../../shared/model/differences';
import type { Notice } from '../../../shared/model/job';
import { EntryId, type MacFile } from '../../../shared/model/mac-file';
import type { NameChoice } from '../../../shared/naming/types';
import { differences } from '../../stores/compare';
import { plainCopy } from '../../stores/copy';
import { titleOf } from '../../stores/formats';
import type { FileLayout, Store } from '../../stores/store';
import { childPath } from '../paths';
import { isLayoutName } from '../plan/reserved-names';
import type { Task } from '../plan/task';
import type { Session } from '../session';
import { storeFor } from '../targets';
import { hasRawBytes } from '../../../shared/model/text';
import { timeOn } from '../volumes';

export interface Draft {
  choice: NameChoice;
  /** The main file's final path. */
  path: string;
  store: Store;
  layout: FileLayout;
  /** @deprecated Use `layout`. */
  laid: FileLayout;
  /** The time that it gets on disk. */
  modifiedMs: number;
  /** A plain file, copied as it is. */
  isCopy: boolean;
}

export function draftAt(
  task: Task,
  file: MacFile,
  choice: NameChoice,
  session: Session,
  modifiedMs = timeOn(session.volumeAt(task.folder.path), file.modifiedMs),
): Draft {
  const { options, stores } = session;
  const names = stores.archive ? undefined : session.volumeAt(task.folder.path).names;
  const store = storeFor(stores, file);
  const path = childPath(task.folder.path, choice.name);
  // A second copy beside an existing file is a new file, with no older name to go back to.
  const mustKeepName =
    options.carry &&
    choice.changed !== undefined &&
    (task.replaces || (task.occupied?.[0] ?? choice).changed !== undefined);
  const isCopy = file.plain && !mustKeepName;
  const layout = isCopy
    ? plainCopy(file)
    : store.lay(file, { name: choice.name, modifiedMs, names }, options);
  return { choice, path, store, modifiedMs, isCopy, layout, laid: layout };
}

function reasonForSpelling(ownName: string): string {
  if (hasRawBytes(ownName)) return 'to spell it in UTF-8';
  return isLayoutName(ownName.replaceAll('/', ':'))
    ? 'so that it is not taken for a sidecar'
    : 'to suit the file system';
}

export function renameNotice(ownName: string, { name, changed }: NameChoice): Notice[] {
  if (!changed) return [];
  const reason = changed === 'rules' ? reasonForSpelling(ownName) : 'because another file has that name';
  return [{ code: 'renamed', message: `Renamed from "${ownName}" to "${basename(name)}" ${reason}.` }];
}

export function overwriteNotice({ name }: NameChoice): Notice {
  return { code: 'note', message: `Overwrites the "${name}" that was there, which undo brings back.` };
}

/** A wrapper has fields for these, in which blank and absent are the same. */
const BLANKABLE: number[] = [EntryId.comment, EntryId.macintoshInfo];

export function lossNotices(
  file: MacFile,
  { layout, isCopy, choice }: Draft,
  { options }: Session,
): Notice[] {
  const reason =
    options.carry || layout.stream
      ? `${titleOf(options.to)} has no place for it`
      : 'the carrier is turned off';
  const notice = (what: string): Notice => ({ code: 'loss', message: `Loses ${what}: ${reason}.` });
  if (isCopy) return choice.changed && !options.carry ? [notice('the name')] : [];
  if (layout.readsBackAs === file) return [];
  const keepsName = sameName(layout.readsBackAs.name, file.name);
  const saysNothing = (id: number): boolean =>
    id === EntryId.realName
      ? keepsName
      : layout.stream !== undefined && BLANKABLE.includes(id) && isAllZero(file.entries.get(id) ?? NO_BYTES);
  return differences(file, layout.readsBackAs, { times: true })
    .filter(({ how, entryId }) => how !== 'added' && (entryId === undefined || !saysNothing(entryId)))
    .map(({ what, how, entryId }) =>
      notice(how === 'changed' && entryId !== undefined ? `part of ${what}` : what),
    );
}

// One output of an item, laid out under a given name.
import { basename } from 'node:path';
import { type ByteRange, isAllZero, NO_BYTES } from '../../../shared/model/bytes';
import { sameName } from '../../../shared/model/differences';
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { EntryId, type MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { formatSize, hasRawBytes } from '../../../shared/model/text';
import type { NameChoice } from '../../../shared/naming/types';
import { differences } from '../../stores/compare';
import { plainCopy } from '../../stores/copy';
import { titleOf } from '../../stores/formats';
import { NO_ATTRIBUTES } from '../../stores/read';
import type { Companion, FileLayout, Store } from '../../stores/store';
import type { StagedFile } from '../commit/item-transaction';
import { childPath } from '../paths';
import { storeFor } from '../targets';
import { predictOverflow, timeOn } from '../volumes';
import { isLayoutName } from './policy';
import type { Session } from './session';
import type { Task } from './task';

export interface Output {
  file: MacFile;
  choice: NameChoice;
  /** The main file's final path. */
  path: string;
  store: Store;
  layout: FileLayout;
  /** The time that it gets on disk. */
  modifiedMs: number;
  /** A plain file or a link, copied as it is. */
  isCopy: boolean;
  /** The attributes that the volume has no room for. */
  overflow: ReadonlyMap<string, ByteRange>;
  /** The files of the same result, which is there already. */
  identical?: string[];
  /** The files of another result, which make way for it. */
  overwritten?: string[];
  /** An existing file or folder that becomes the main one, so that its data is not written again. */
  adopt?: string;
  /** Once it is written and verified: its files under their temporary names, the main one first unless adopted. */
  files?: StagedFile[];
  /** Likewise: the attributes that an adopted file is to end up with. */
  adopted?: { attributes: ReadonlyMap<string, ByteRange>; stamp: string };
}

export function outputAt(
  task: Task,
  file: MacFile,
  choice: NameChoice,
  session: Session,
  timeOnDisk?: number,
): Output {
  const { options, stores, volume } = session.termsFor(task);
  const modifiedMs = timeOnDisk ?? timeOn(volume, file.modifiedMs);
  const store = storeFor(stores, file);
  // A renamed file carries its old name, unless it was only numbered to stand beside an existing one.
  const mustKeepName =
    options.carry &&
    task.kind !== 'link' &&
    choice.changed !== undefined &&
    (task.replaces || (task.occupied?.[0] ?? choice).changed !== undefined);
  const isCopy = file.plain && !mustKeepName;
  // An archive has no native attributes, so there a plain file's marks are laid out as a Mac file's are.
  const isBare = isCopy && !store.laysPlainFiles && !(task.member && file.attributes.size > 0);
  const layout = isBare
    ? plainCopy(file)
    : store.lay(
        file,
        { name: choice.name, modifiedMs, names: volume.names, isTop: task.member?.path.length === 1 },
        options,
      );
  const overflow = layout.attributes ? predictOverflow(layout.attributes, volume, file.kind) : NO_ATTRIBUTES;
  const path = childPath(task.folder.path, choice.name);
  return { file, choice, path, store, layout, modifiedMs, isCopy, overflow };
}

export function describeOverflow(rest: ReadonlyMap<string, ByteRange>): string {
  const listed = [...rest].slice(0, 3).map(([name, value]) => `${name} (${formatSize(value.length)})`);
  return listed.join(', ') + (rest.size > listed.length ? ` and ${rest.size - listed.length} more` : '');
}

export function noRoomError(rest: ReadonlyMap<string, ByteRange>, sidecarWouldDo: boolean): TwoforkError {
  const message = `The destination's file system cannot hold these attributes: ${describeOverflow(rest)}.`;
  const advice = sidecarWouldDo ? undefined : 'Choose another disk or target.';
  return new TwoforkError('no-room-for-attributes', message, advice);
}

/** The files that go with the main one, those that take its overflow included. Throws when none may. */
export function companionsOf(
  { layout, overflow, isCopy }: Pick<Output, 'layout' | 'overflow' | 'isCopy'>,
  { ifTooBig }: ConvertOptions,
): Companion[] {
  if (overflow.size === 0 || isCopy) return layout.companions;
  const companions = layout.overflow?.(new Map(overflow));
  if (!companions || ifTooBig === 'fail') throw noRoomError(overflow, companions !== undefined);
  return companions;
}

// What a plan says of an output.

function reasonForSpelling(ownName: string, name: string): string {
  if (hasRawBytes(ownName)) return 'to spell it in UTF-8';
  if (hasRawBytes(name)) return 'to spell it in the encoding that the target reads';
  return isLayoutName(ownName.replaceAll('/', ':'))
    ? 'so that it is not taken for a sidecar'
    : 'to suit the file system';
}

export function renameNotice(ownName: string, { name, changed }: NameChoice, afterImage = false): Notice[] {
  if (!changed) return [];
  const spelling = afterImage ? 'after its image' : reasonForSpelling(ownName, name);
  const reason = changed === 'rules' ? spelling : 'because another file has that name';
  return [{ code: 'renamed', message: `Renamed from "${ownName}" to "${basename(name)}" ${reason}.` }];
}

export function overwriteNotice({ name }: NameChoice): Notice {
  return { code: 'note', message: `Overwrites the "${name}" that was there, which undo brings back.` };
}

/** A format with no carrier has fields for these, in which blank and absent are the same. */
const BLANKABLE: number[] = [EntryId.comment, EntryId.macintoshInfo];

export function lossNotices({ file, layout, isCopy, choice }: Output, options: ConvertOptions): Notice[] {
  const isFixed = layout.stream !== undefined || layout.hasFixedFields === true;
  const reason =
    options.carry || isFixed ? `${titleOf(options.to)} has no place for it` : 'the carrier is turned off';
  const notice = (what: string): Notice => ({ code: 'loss', message: `Loses ${what}: ${reason}.` });
  if (layout.readsBackAs === file)
    return isCopy && choice.changed && !options.carry ? [notice('the name')] : [];
  const keepsName = sameName(layout.readsBackAs.name, file.name);
  const saysNothing = (id: number): boolean =>
    id === EntryId.realName
      ? keepsName
      : isFixed && BLANKABLE.includes(id) && isAllZero(file.entries.get(id) ?? NO_BYTES);
  return differences(file, layout.readsBackAs, { times: true })
    .filter(({ how, entryId }) => how !== 'added' && (entryId === undefined || !saysNothing(entryId)))
    .map(({ what, how, entryId }) =>
      notice(how === 'changed' && entryId !== undefined ? `part of ${what}` : what),
    );
}

export function privilegedNotice(names: readonly string[] | undefined): Notice[] {
  if (!names?.length) return [];
  const message = `Left behind: ${names.join(', ')}. Such attributes belong to the system, and are not copied.`;
  return [{ code: 'note', message }];
}

/** `paths` are the output's files, which end with the sidecars that take its overflow. */
export function overflowNotice({ isCopy, layout, overflow }: Output, paths: string[]): Notice[] {
  const what = describeOverflow(overflow);
  if (isCopy)
    return [
      { code: 'loss', message: `Loses ${what}: the destination has no room for it in native attributes.` },
    ];
  const sidecar = basename(paths[1 + layout.companions.length] ?? paths.at(-1) ?? '');
  const message = `No room in native attributes for ${what}: kept in the sidecar "${sidecar}".`;
  if (!layout.hidesOverflow?.(overflow)) return [{ code: 'fallback', message }];
  return [{ code: 'fallback', message: `${message} The server's clients will not see that.`, unseen: true }];
}

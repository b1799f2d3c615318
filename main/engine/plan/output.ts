// One output of an item, laid out under a given name.
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import type { MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { formatSize } from '../../../shared/model/text';
import type { NameChoice } from '../../../shared/naming/types';
import { plainCopy } from '../../stores/copy';
import { NO_ATTRIBUTES } from '../../stores/read';
import type { Companion, FileLayout, Store } from '../../stores/store';
import { childPath } from '../paths';
import { storeFor } from '../targets';
import { predictOverflow, timeOn } from '../volumes';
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
  // A second copy beside an existing file is a new file, with no older name to go back to.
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

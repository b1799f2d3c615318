// What to make of the files that already have an item's name.
import { basename } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { MacFile } from '../../../shared/model/mac-file';
import { statIfPresent } from '../../platform/files';
import { type Comparison, differences, sameContent } from '../../stores/compare';
import { readStored, type Stored } from '../../stores/read';
import type { Task } from '../plan/task';
import { partsOf } from '../scan/item';
import type { Session } from '../session';
import type { Draft } from './draft';
import { isInForm } from './form';
import { locationOf, presentCompanions } from './places';
import { withWrappedFile } from './read-wrapped';

export function occupantsOf({ folder, occupants }: Task, { path, layout, choice }: Draft): string[] {
  const companions = presentCompanions(folder, choice.name, layout).map((companion) => companion.path);
  const sidecars = new Set([...companions, ...(occupants?.get(choice.name)?.sidecars ?? [])]);
  return statIfPresent(path) ? [path, ...sidecars] : [...sidecars];
}

export function refuseLinks(paths: readonly string[]): void {
  const link = paths.find((path) => statIfPresent(path)?.isSymbolicLink());
  if (link === undefined) return;
  throw new TwoforkError(
    'in-the-way',
    `A symbolic link stands where "${basename(link)}" would go, and was not followed.`,
  );
}

function holds(stored: Stored | undefined, expected: MacFile, comparison: Comparison): boolean {
  return stored?.damage.length === 0 && differences(expected, stored.file, comparison).length === 0;
}

/** The files of an identical result under the draft's name, if there is one. */
export async function findIdentical(
  task: Task,
  draft: Draft,
  session: Session,
): Promise<string[] | undefined> {
  const { layout, path, choice, store, isCopy } = draft;
  const expected = layout.readsBackAs;
  const { options, stores, control } = session;
  const onBlock = session.meter(task.source, expected.dataFork.length + expected.resourceFork.length);
  // When the source is to go, its date must not go with it.
  const comparison = { onBlock, times: task.final === true && expected.kind === 'file' };
  try {
    const stats = statIfPresent(path);
    if (expected.kind === 'folder' ? !stats?.isDirectory() : !stats?.isFile()) return undefined;
    if (layout.stream && stores.wrapper) {
      const reading = { encoding: options.encoding, control };
      const same = await withWrappedFile(path, stores.wrapper, reading, (stored) =>
        holds(stored, expected, comparison),
      );
      return same ? [path] : undefined;
    }
    const location = locationOf(
      { kind: expected.kind, name: choice.name, path },
      presentCompanions(task.folder, choice.name, layout),
      store,
    );
    // With a sidecar in some other layout, a reader would find more there than this comparison does.
    const parts = partsOf(location);
    if (task.occupants?.get(choice.name)?.sidecars.some((sidecar) => !parts.includes(sidecar)))
      return undefined;
    location.opaque = isCopy || (!options.carry && !layout.body);
    const stored = readStored(location, { encoding: 'auto' });
    try {
      if (isCopy) {
        const isPlain = stored.from === 'plain' || path === task.location.path;
        return isPlain && sameContent(expected.dataFork, stored.file.dataFork, onBlock) ? [path] : undefined;
      }
      // A volume can have less room than predicted, so any split between attributes and sidecar will do.
      const isSplit =
        layout.overflow !== undefined && options.to === stored.from && path !== task.location.path;
      const inForm =
        isSplit || isInForm(stored, location, layout, options, session.volumeAt(task.folder.path));
      return inForm && holds(stored, expected, comparison) ? parts : undefined;
    } finally {
      stored.close();
    }
  } catch {
    // What cannot be read is not the same result.
    control.checkpoint();
    return undefined;
  }
}

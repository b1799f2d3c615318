// Looks at the files that already have an output's name.
import { basename, sep } from 'node:path';
import { isHostMark } from '../../../shared/model/host-marks';
import type { MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { readLink, statIfPresent } from '../../platform/files';
import { sameLinkTarget } from '../../platform/links';
import type { Volume } from '../../platform/platform';
import { type Comparison, differences, sameContent } from '../../stores/compare';
import type { HeaderConvention } from '../../stores/format';
import { readStored, type Stored } from '../../stores/read';
import {
  conventionOf,
  headerConventions,
  headerPathOf,
  headerMatches,
  sidecarFolders,
} from '../../stores/sidecar-paths';
import type { Companion, FileLayout, Location, Store } from '../../stores/store';
import { childPath } from '../paths';
import { partsOf } from '../scan/item';
import { isHeaderAt } from '../scan/tree-node';
import { versionAt, versionOf } from '../scan/versions';
import { predictOverflow } from '../volumes';
import type { Probe } from './conflict';
import { targetOfLink } from './links';
import { type Output, outputAt } from './output';
import { withWrappedFile } from './read-back';
import type { Session } from './session';
import type { OutputFolder, Sighting, Task } from './task';

// The paths that a file's layout takes up.

export function companionPath(folder: OutputFolder, { path, role }: Omit<Companion, 'content'>): string {
  const isInHeaderTree = 'style' in role && conventionOf(role.style)?.folder?.isTree;
  return childPath(
    isInHeaderTree ? folder.mirror : folder.path,
    sep === '/' ? path : path.replaceAll('/', sep),
  );
}

/** How a reader would be told to find it. */
export function locationOf(
  main: Pick<Location, 'kind' | 'name' | 'path'>,
  companions: readonly { path: string; role: Companion['role'] }[],
  { escapes }: Pick<Store, 'escapes'>,
): Location {
  const location: Location = { kind: main.kind, name: main.name, path: main.path, headers: [] };
  companions.forEach(({ path, role }) => {
    if ('style' in role) location.headers.push({ path, style: role.style });
    else (location.attributeFiles ??= []).push({ path, ...role });
  });
  // A reader learns of a sidecar folder's escapes from that folder, and of any others from the file's attributes.
  if (escapes && sidecarFolders().some((folder) => folder.escapes === escapes)) location.escapes = escapes;
  return location;
}

/** `._a.rsrc` is the header of `a.rsrc` where there is such a file, and not that of `._a`. */
function describesAnother(convention: HeaderConvention, folder: OutputFolder, name: string): boolean {
  const [first] = convention.folder ? [] : headerMatches(convention.headerName(name));
  return (
    first !== undefined &&
    first.dataName !== name &&
    statIfPresent(childPath(folder.path, first.dataName)) !== undefined
  );
}

/** The files on disk now that a reader would take as companions of a file of this name. */
export function presentCompanions(
  folder: OutputFolder,
  name: string,
  layout: FileLayout,
): { path: string; role: Companion['role'] }[] {
  const certain = layout.companions.map((companion) => ({
    path: companionPath(folder, companion),
    role: companion.role,
  }));
  const movable =
    layout.attributes && new Map([...layout.attributes].filter(([name]) => name !== layout.essential));
  const possible = (movable && layout.overflow?.(movable)) ?? [];
  const fallbacks = possible
    .map((companion) => ({ path: companionPath(folder, companion), role: companion.role }))
    .filter(({ path }) => !certain.some((other) => other.path === path))
    .filter(({ path, role }) => ('suffix' in role ? statIfPresent(path) : isHeaderAt(path)));
  const own = [...certain.filter(({ path }) => statIfPresent(path)), ...fallbacks];
  if (folder.lacksSidecars) return own;
  const foreign = headerConventions()
    // One that goes by stem may belong to a file with another extension.
    .filter(({ byStem }) => !byStem)
    .filter((convention) => !describesAnother(convention, folder, name))
    .map((convention) => ({
      path: headerPathOf(convention, name, layout.readsBackAs.kind),
      role: { style: convention.style },
    }))
    .map((header) => ({ ...header, path: companionPath(folder, header) }))
    .filter(({ path }) => !own.some((other) => other.path === path) && isHeaderAt(path));
  return [...own, ...foreign];
}

// Whether a file is already stored the way that a target would store it.

function hasCompanions(stored: Stored, location: Location, companions: Companion[]): boolean {
  const own = (location.attributeFiles ?? []).filter(({ sharedBy }) => !sharedBy);
  const present = [...location.headers, ...own].filter(({ path }) => !stored.overruled.includes(path));
  const matches = ({ path, role }: Companion): boolean =>
    present.some(
      (file) =>
        basename(file.path) === basename(path) &&
        ('style' in role
          ? 'style' in file && file.style === role.style && !file.empty
          : 'suffix' in file && file.suffix === role.suffix),
    );
  return present.length === companions.length && companions.every(matches);
}

export function isInForm(
  stored: Stored,
  location: Location,
  layout: FileLayout,
  options: ConvertOptions,
  volume: Volume,
): boolean {
  const [main] = stored.parts;
  if (!main || location.path === undefined || layout.stream || stored.needsRewriting) return false;
  const sidecars = stored.parts.slice(1).map(({ layout }) => layout);
  if (layout.acceptsAsItIs?.(stored.from, [...stored.attributes.keys()], sidecars)) return true;
  const wanted = layout.attributes ?? new Map();
  // The host puts its marks back on whatever file is there.
  const unwanted = [...stored.attributes.keys()].filter((name) => !wanted.has(name) && !isHostMark(name));
  if (unwanted.length > 0 || (main.role === 'data') === (layout.body !== undefined)) return false;

  const missing = new Map([...wanted].filter(([name]) => !stored.attributes.has(name)));
  if (missing.size > 0) {
    const tooBig = predictOverflow(wanted, volume, location.kind);
    if (options.ifTooBig === 'fail' || [...missing.keys()].some((name) => !tooBig.has(name))) return false;
  }
  const companions = missing.size > 0 ? layout.overflow?.(missing) : layout.companions;
  if (!companions || !hasCompanions(stored, location, companions)) return false;
  const written = stored.parts.find(({ layout, path }) => layout && !stored.overruled.includes(path));
  return !written?.layout || (layout.matches?.(written.layout) ?? true);
}

export function occupantsOf({ folder, occupants }: Task, { path, layout, choice }: Output): string[] {
  const companions = presentCompanions(folder, choice.name, layout).map((companion) => companion.path);
  const { sidecars = [], spared = [] } = occupants?.get(choice.name) ?? {};
  const own = [...new Set([...companions, ...sidecars])].filter((each) => !spared.includes(each));
  return statIfPresent(path) ? [path, ...own] : own;
}

function holds(stored: Stored | undefined, expected: MacFile, comparison: Comparison): boolean {
  return stored?.damage.length === 0 && differences(expected, stored.file, comparison).length === 0;
}

/** The files of an identical result under the output's name, if there is one. */
export async function findIdentical(
  task: Task,
  output: Output,
  session: Session,
): Promise<string[] | undefined> {
  const { layout, path, choice, store, isCopy } = output;
  const expected = layout.readsBackAs;
  const { options, stores, control } = session;
  const onBlock = session.meter(task.source, expected.dataFork.length + expected.resourceFork.length);
  // When the source is to go, its date must not go with it.
  const comparison = { onBlock, times: task.final === true && expected.kind === 'file' };
  try {
    const stats = statIfPresent(path);
    if (task.kind === 'link')
      return stats?.isSymbolicLink() && sameLinkTarget(readLink(path), targetOfLink(expected))
        ? [path]
        : undefined;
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

export function sightingOf(source: Stored, paths: string[]): Sighting {
  return { paths, version: `${versionOf(source.parts)} ${versionAt(paths)}` };
}

export function probeFor(task: Task, file: MacFile, source: Stored, session: Session): Probe<Output> {
  return {
    at: (choice) => outputAt(task, file, choice, session),
    occupantsOf: (output) => occupantsOf(task, output),
    async identicalTo(output) {
      const { sighting, replaces } = task;
      const isAsSighted = ({ paths, version }: Sighting): boolean =>
        sightingOf(source, paths).version === version && occupantsOf(task, output).length === paths.length;
      if (sighting?.paths[0] === output.path && isAsSighted(sighting)) return sighting.paths;
      // A source that is about to go must not take its permissions with it.
      if (replaces && statIfPresent(output.path)?.mode !== source.parts[0]?.stats.mode) return undefined;
      return findIdentical(task, output, session);
    },
  };
}

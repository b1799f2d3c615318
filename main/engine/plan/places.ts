// The paths that a file's layout takes up.
import { sep } from 'node:path';
import { statIfPresent } from '../../platform/files';
import type { HeaderConvention } from '../../stores/format';
import {
  conventionOf,
  headerConventions,
  headerPathOf,
  headerReadings,
  sidecarFolders,
} from '../../stores/sidecar-paths';
import type { Companion, FileLayout, Location, Store } from '../../stores/store';
import { childPath } from '../paths';
import type { OutputFolder } from './task';
import { isHeaderAt } from '../scan/node';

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
  const [first] = convention.folder ? [] : headerReadings(convention.headerName(name));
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

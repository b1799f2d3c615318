// What the list of formats says of a name or a path, without a look at the disk.
import { basename, dirname, sep } from 'node:path';
import type { HeaderConvention, SidecarFolder } from './format';
import { derived } from './formats';

/** In order of precedence. */
export const headerConventions = derived((all) =>
  all.flatMap(({ headers = [] }) => headers).sort((a, b) => Number(a.yields ?? 0) - Number(b.yields ?? 0)),
);

const byStyle = derived(
  (all) =>
    new Map(
      all.flatMap(({ id, headers = [] }) => headers.map((header) => [header.style, { ...header, id }])),
    ),
);

/** With the id of its format. Undefined for a header whose name follows no convention. */
export function conventionOf(style: string): (HeaderConvention & { id: string }) | undefined {
  return byStyle().get(style);
}

/** `/`-separated, from the data file's folder, or from that folder's counterpart in a header tree. */
export function headerPathOf(
  convention: HeaderConvention,
  dataName: string,
  kind: 'file' | 'folder',
): string {
  const { folder, ownName } = convention;
  if (!folder || folder.isTree) return convention.headerName(dataName);
  if (kind === 'folder' && ownName !== undefined) return `${dataName}/${folder.name}/${ownName}`;
  return `${folder.name}/${convention.headerName(dataName)}`;
}

export const sidecarFolders = derived((all) => [
  ...new Set(
    all.flatMap(({ headers = [], sidecars }) => [
      ...headers.flatMap(({ folder }) => folder ?? []),
      ...(sidecars?.folders ?? []),
    ]),
  ),
]);

/** Every name under which a folder may hold sidecars that serve several of its files. */
export const sharedSidecarNames = derived((all) => [
  ...sidecarFolders().flatMap(({ name, ignoresCase }) => (ignoresCase ? [name, name.toUpperCase()] : name)),
  ...all.flatMap(({ sidecars }) => sidecars?.indexName ?? []),
]);

/** The name of the folder that repeats the tree beside it. */
export const headerTreeName = derived(() => sidecarFolders().find(({ isTree }) => isTree)?.name ?? '');

export function isFolderNamed({ name, ignoresCase }: SidecarFolder, found: string): boolean {
  return (
    found.length === name.length &&
    (ignoresCase ? found.toUpperCase() === name.toUpperCase() : found === name)
  );
}

export function isSidecarFolderName(name: string): boolean {
  return sidecarFolders().some((folder) => isFolderNamed(folder, name));
}

/** It is a sidecar folder, or lies in one. */
export function isInSidecarFolder(path: string): boolean {
  return path.split(sep).some(isSidecarFolderName);
}

/** The same place outside any sidecar folder. */
export function outsideSidecarFolders(path: string): string {
  const segments = path.split(sep).filter((name) => !isSidecarFolderName(name));
  return segments.join(sep) || sep;
}

const besideData = derived(() => headerConventions().filter(({ folder }) => !folder));
const nameTests = derived((all) => all.flatMap(({ sidecars }) => sidecars?.mayBeNamed ?? []));

export interface HeaderMatch {
  style: string;
  /** It lacks its extension where the convention goes by stem. */
  dataName: string;
}

const NO_MATCHES: HeaderMatch[] = [];

/** Every data file that a header of this name, lying among the data files, could belong to. */
export function headerMatches(name: string, conventions = besideData()): HeaderMatch[] {
  let matches = NO_MATCHES;
  for (const convention of conventions) {
    const dataName = convention.dataName(name);
    if (dataName !== undefined) matches = [...matches, { style: convention.style, dataName }];
  }
  return matches;
}

/** For a file among the data files. */
export function isSidecarName(name: string): boolean {
  return headerMatches(name).length > 0 || nameTests().some((mayBeNamed) => mayBeNamed(name));
}

/** Whether it could be a header or another sidecar of any layout. Only its content settles that. */
export function mayBeSidecar(path: string): boolean {
  return isSidecarName(basename(path)) || isInSidecarFolder(dirname(path));
}

import { dataNamesForHeader, NETATALK_FOLDER } from '../../../shared/naming/sidecars';
import { namesIn } from '../../platform/files';
import { childPath } from '../paths';
import { isHeaderAt } from '../scan/node';
import type { OutputFolder } from './task';

/**
 * The names that a new file in this folder cannot have. They include the data names of orphan headers, which
 * would attach themselves to it, except for the headers that `ours` lists as the job's own.
 */
export function occupiedNames(
  { path, mirror }: OutputFolder,
  writesMirror: boolean,
  ours: () => Set<string>,
): string[] {
  const names = new Set(namesIn(path));
  const mirrored = namesIn(mirror).filter((name) => name.startsWith('._'));
  const netatalk = childPath(path, NETATALK_FOLDER);
  let own: Set<string> | undefined;
  const orphans: string[] = [];
  const consider = (folder: string, header: string, dataName: string | undefined): void => {
    if (dataName === undefined || names.has(dataName)) return;
    const headerPath = childPath(folder, header);
    if (!(own ??= ours()).has(headerPath) && isHeaderAt(headerPath)) orphans.push(dataName);
  };
  for (const name of names) {
    const [reading] = dataNamesForHeader(name);
    if (reading?.style !== 'msdos') consider(path, name, reading?.dataName);
  }
  for (const name of mirrored) consider(mirror, name, name.slice(2));
  for (const name of names.has(NETATALK_FOLDER) ? namesIn(netatalk) : []) consider(netatalk, name, name);
  return [...names, ...orphans, ...(writesMirror ? mirrored : [])];
}

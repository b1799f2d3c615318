import type { ListedFile } from '../../stores/format';
import { conventionOf, headerReadings, isSidecarFolderName, isSidecarName } from '../../stores/sidecar-paths';
import { childPath } from '../paths';
import type { Found } from './find-headers';

export const hasSidecarName = ({ name, kind }: ListedFile): boolean =>
  kind === 'folder' ? isSidecarFolderName(name) : isSidecarName(name);

/**
 * For the usual folder, in which each header names its data file exactly and is that file's only one. Undefined
 * for any other, which needs the full pairing. Nothing is opened, so each header has yet to show its magic number.
 */
export function findExactPairs(folder: string, entries: readonly ListedFile[]): Found[] | undefined {
  const sidecars = entries.filter(hasSidecarName);
  if (sidecars.length === 0) return [];
  const unpaired = new Map(entries.map((entry) => [entry.name, entry.kind]));
  for (const { name } of sidecars) unpaired.delete(name);
  const found: Found[] = [];
  for (const sidecar of sidecars) {
    const [reading, other] = sidecar.kind === 'file' ? headerReadings(sidecar.name) : [];
    if (!reading || other || conventionOf(reading.style)?.byStem) return undefined;
    const { dataName: name, style } = reading;
    const [kind, path, header] = [
      unpaired.get(name),
      childPath(folder, name),
      childPath(folder, sidecar.name),
    ];
    if (kind !== 'file' && kind !== 'folder') return undefined;
    unpaired.delete(name);
    found.push({
      source: path,
      location: { kind, path, name, headers: [{ path: header, style }] },
      byNameAlone: true,
    });
  }
  return found;
}

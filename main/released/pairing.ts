import { NETATALK_FOLDER } from '../../shared/naming/sidecars';
import { contentsOf as currentContentsOf } from '../engine/scan/folder-contents';
import { childrenOf, type Node } from '../engine/scan/tree-node';
import type { FolderContents } from '../engine/scan/pairer';
import { findSidecars } from '../engine/scan/sidecars';

/** @deprecated Each header convention has its `ownName`. */
export const OWN_HEADERS = { netatalk: '.Parent', volume: '._.' };

/** @deprecated Use `findSidecars`. */
export function attributeFilesIn(netatalk: Node | undefined): Map<string, { node: Node; suffix: string }[]> {
  const byOwner = new Map<string, { node: Node; suffix: string }[]>();
  for (const { file, dataName, role } of findSidecars([], netatalk ? [netatalk] : []))
    byOwner.set(dataName, [...(byOwner.get(dataName) ?? []), { node: file, suffix: role }]);
  return byOwner;
}

/** @deprecated `netatalk` is among the `sidecarFolders` of today's contents. */
export function contentsOf(folder: Node, inherited: Node[]): FolderContents {
  const contents = currentContentsOf(folder, inherited);
  return { ...contents, netatalk: contents.sidecarFolders?.find(({ name }) => name === NETATALK_FOLDER) };
}

/** @deprecated Use `childrenOf`. */
export function childFolder(folder: Node, name: string): Node | undefined {
  return childrenOf(folder).find((child) => child.kind === 'folder' && child.name === name);
}

// Listing and pairing ask the disk one thing at a time. On a slow share, this asks for the same things together
// first, and leaves the answers with the nodes. It ignores every fault, which the scan then meets and reports.
import fs from 'node:fs';
import { appleFileKind, MAGIC_LENGTH } from '../../../shared/formats/apple-file/layout';
import { platform } from '../../platform/current';
import { listFolderLater, readStartLater, systemPath } from '../../platform/files';
import type { Control } from '../control';
import { childPath } from '../paths';
import { isHeaderFolder, ownHeaderEntries } from './folder-contents';
import { type Node, setChildren } from './node';
import type { FolderContents } from './pairer';
import { findCandidates } from './pairing';

/** For each folder at work. More would only hold descriptors, and delay a cancel. */
const AT_ONCE = 16;

export async function askForEach<Each>(
  all: readonly Each[],
  control: Control,
  ask: (each: Each) => Promise<void>,
): Promise<void> {
  let next = 0;
  const askInTurn = async (): Promise<void> => {
    while (next < all.length && !control.cancelled) await ask(all[next++] as Each).catch(() => {});
  };
  await Promise.all(Array.from({ length: AT_ONCE }, askInTurn));
}

const isOnDisk = ({ path, member }: Node): boolean => path !== undefined && !member;

/** Lists a folder, its counterparts in header trees, and the sidecar folders in it. */
export async function listAhead(folder: Node, headerTrees: Node[], control: Control): Promise<void> {
  const list = (folders: Node[]): Promise<void> =>
    askForEach(
      folders.filter((node) => isOnDisk(node) && !node.children),
      control,
      async (node) => void setChildren(node, await listFolderLater(node.source)),
    );
  await list([folder, ...headerTrees]);
  await list(folder.children?.filter(isHeaderFolder) ?? []);
}

async function mayExist(path: string): Promise<boolean> {
  return fs.promises.lstat(systemPath(path)).then(
    () => true,
    ({ code }: NodeJS.ErrnoException) => code !== 'ENOENT',
  );
}

/** Learns which files are headers, among `lone` and those with a header's name, and which subfolders have none of their own. */
export async function lookAhead(
  contents: FolderContents,
  lone: readonly Node[],
  isWanted: (node: Node) => boolean,
  control: Control,
): Promise<void> {
  const { isPlaceholder } = platform();
  const nodes = [
    ...lone,
    ...findCandidates(contents, []).map(({ node }) => node),
    ...contents.nodes.filter(({ kind }) => kind === 'folder'),
  ];
  const unknown = nodes.filter(
    (node) => isOnDisk(node) && !node.content && isWanted(node) && !isPlaceholder?.(node.source),
  );
  await askForEach(unknown, control, async (node) => {
    if (node.kind === 'file')
      node.content = appleFileKind(await readStartLater(node.source, MAGIC_LENGTH)) ?? 'other';
    else {
      const found = await Promise.all(
        ownHeaderEntries().map((name) => mayExist(childPath(node.source, name))),
      );
      node.lacksOwnHeaders = !found.includes(true);
    }
  });
}

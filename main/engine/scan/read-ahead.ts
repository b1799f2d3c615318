// Pairing asks what every file starts with. Here the job's threads find that out, with all else, in one opening.
import fs from 'node:fs';
import { appleFileKind, HEADER_KIND, MAGIC_LENGTH } from '../../../shared/formats/apple-file/layout';
import { platform } from '../../platform/current';
import { listFolderLater, readStartLater, systemPath } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import { conventionOf, headerConventions, headerMatches } from '../../stores/sidecar-paths';
import type { Control } from '../control';
import { childPath } from '../paths';
import { isHeaderFolder, ownHeaderNames } from './folder-contents';
import { type Item, loneItem } from './item';
import { type Node, setChildren, sidecarsIn } from './tree-node';
import type { FolderContents, Pairing } from './pairer';
import { findCandidates } from './pairing';
import type { Position, Scan } from './scan';

/** A cloud placeholder goes by its name, since a look at its content would download it. */
export function guessPlaceholders(nodes: readonly Node[]): void {
  if (!platform().isPlaceholder) return;
  for (const node of nodes) {
    if (node.kind === 'file' && !node.member && isPlaceholder(node.source))
      node.content = headerMatches(node.name).some(({ style }) => !conventionOf(style)?.yields)
        ? HEADER_KIND
        : 'other';
  }
}

/** The names of files with sidecars in other folders. Reading one ahead is wasted: it is read again with its sidecars. */
function namesServedFromFolders({ sidecarFolders = [], mirrors }: FolderContents): Set<string> {
  const names = [...sidecarFolders, ...mirrors].flatMap(sidecarsIn).map(({ name }) => name);
  const dataNames = names.flatMap((name) => headerMatches(name, headerConventions()));
  return new Set(dataNames.map(({ dataName }) => dataName));
}

/** Describes the files that by their names are neither a header nor have one, and returns them. */
export async function readAhead(scan: Scan, contents: FolderContents, at: Position): Promise<Node[]> {
  const { nodes } = contents;
  if (at.container) return [];
  guessPlaceholders(nodes);
  if (!scan.describe) return [];
  const paired = new Set<string>();
  for (const { name } of nodes)
    for (const { dataName } of headerMatches(name)) paired.add(name).add(dataName);
  const { selection } = at;
  const files = nodes.filter(
    ({ kind, name, source }) =>
      kind === 'file' &&
      !paired.has(name) &&
      selection.reaches(source) &&
      !selection.excludes(source) &&
      !selection.leaveOutIfMatched(source, false),
  );
  if (at.plainFiles) await scan.findPlain?.(files, at.met);
  const served = namesServedFromFolders(contents);
  const lone = files.filter(
    ({ name, plainBytes, facts }) => plainBytes === undefined && !facts && !served.has(name),
  );
  const items = lone.map(loneItem);
  await scan.describe(items);
  lone.forEach((node, index) => {
    const facts = items[index]?.facts;
    if (!facts || facts.error || facts.isHeader) return;
    node.facts = facts;
    node.content ??= 'other';
  });
  return lone;
}

/** The pairing found nothing that goes with its data file, and nothing odd about it. */
function isLone({ headers, attributeFiles, unread, opaque, stale, describesLink }: Pairing): boolean {
  return headers.length === 0 && !(attributeFiles || unread || opaque || stale || describesLink);
}

/** Returns whether it is a plain file by itself, and so needs no item. */
export function takeIfPlain(pairing: Pairing, { plainFiles }: Position): boolean {
  const { data, name } = pairing;
  if (!plainFiles || data?.plainBytes === undefined || !isLone(pairing)) return false;
  plainFiles.push({ source: data.source, name, bytes: data.plainBytes });
  return true;
}

/** What was read ahead holds for a file by itself, unless a server has spelled the names in its folder. */
export function withFactsOf(pairing: Pairing, item: Item): Item {
  const facts = pairing.data?.facts;
  if (facts && isLone(pairing) && !item.location.escapes && !item.error) item.facts = facts;
  return item;
}

// Listing and pairing ask the disk one thing at a time. On a slow share, this asks for the same things together
// first, and leaves the answers with the nodes. It ignores every fault, which the scan then meets and reports.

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
      const found = await Promise.all(ownHeaderNames().map((name) => mayExist(childPath(node.source, name))));
      node.lacksOwnHeaders = !found.includes(true);
    }
  });
}

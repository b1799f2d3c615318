// After a replace: opened containers and emptied header folders join the kept originals.
import { dirname } from 'node:path';
import { listFolder, namesIn, statIfPresent } from '../../platform/files';
import { isInSidecarFolder, isSidecarFolderName } from '../../stores/sidecar-paths';
import { type FileState, fileStates } from '../commit/file-state';
import { Transaction } from '../commit/item-transaction';
import { ancestry, childPath, enclosing } from '../paths';
import { consentsToLoss } from '../plan/consent';
import { type Item, partsOf } from '../scan/item';
import { stageAndCommit, type Stager } from '../write/staged';
import type { Job } from './job';
import type { Results } from './job-results';

/** Whether the folder is empty, or holds only folders that are. */
function isHollow(folder: string): boolean {
  if (!statIfPresent(folder)?.isDirectory()) return false;
  return listFolder(folder).every(({ name, kind }) => kind === 'folder' && isHollow(childPath(folder, name)));
}

interface Emptied extends FileState {
  /** A container's own headers, which go in one commit with it. */
  headers?: FileState[];
  /** Outputs that hold its content, where the history cannot tell that from their own entries. */
  heldIn?: string[];
}

/** Moves each to the kept originals, where undo finds it exactly as it was. */
export async function retire(emptied: readonly Emptied[], job: Job): Promise<void> {
  if (emptied.length === 0) return;
  const session = await job.pool.local.session(job.context);
  const tops = new Set(job.request.paths);
  const stagers = emptied.map(({ headers = [], ...main }): Stager => (staged) => {
    const path = dirname(main.path);
    const transaction = new Transaction(
      main.path,
      { path, mirror: path, top: enclosing(path, tops) ?? path },
      session,
    );
    if (main.stats.isDirectory()) transaction.entry.minor = true;
    if (main.heldIn?.length) transaction.heldIn(main.heldIn);
    for (const file of [main, ...headers]) transaction.keep(file, false);
    staged.transaction = transaction;
    return { status: 'converted', outputs: [] };
  });
  const folders = [...new Set(emptied.map(({ path }) => dirname(path)))];
  const result = await stageAndCommit(stagers, folders, job.record?.nextSequence() ?? 0, session);
  job.record?.add(result);
}

/** The containers that these items came from, with their headers, where all that they held has arrived. */
export function emptiedContainers(
  items: readonly Item[],
  { request }: Job,
  { incomplete, memberOutputs, outputsFound }: Results,
  currentPath: (path: string) => string,
): Emptied[] {
  const containers = new Map(
    items.flatMap(({ container }) => (container ? [[container.path, container] as const] : [])),
  );
  return [...containers.values()]
    .filter(
      ({ partial, holdsMore, stays }) =>
        !partial && !stays && (!holdsMore || consentsToLoss(request.options)),
    )
    .filter(({ path }) => !incomplete.has(path) && !memberOutputs.has(path))
    .map(({ path, stats, headers }) => ({
      path: currentPath(path),
      stats,
      heldIn: outputsFound.get(path)?.map(currentPath),
      headers: fileStates(headers.map(currentPath)),
    }));
}

/** The sidecars that served several files, all of which have been converted. */
export function spentSharedSidecars(
  { sharedSidecars }: Results,
  currentPath: (path: string) => string,
): Emptied[] {
  return [...sharedSidecars]
    .filter(([, { usersLeft }]) => usersLeft === 0)
    .flatMap(([path, { outputs }]) =>
      fileStates([currentPath(path)]).map((file) => ({ ...file, heldIn: outputs.map(currentPath) })),
    );
}

/** The sidecar folders that these items' sidecars lay in, and that are empty now. */
export function emptiedHeaderFolders(
  items: readonly Item[],
  { record }: Job,
  currentPath: (path: string) => string,
): FileState[] {
  // An interrupted run may have taken the last header from a folder, and not come to the folder itself.
  const earlier = (record?.earlier ?? []).flatMap(({ steps }) => steps.filter((step) => step.op === 'keep'));
  const homes = new Set(earlier.map(({ from }) => dirname(from)));
  for (const { location, container, children, passing } of items) {
    // A cancelled run may have emptied these sidecar folders and left them.
    if (children && !container && !passing && location.path !== undefined) {
      const folder = location.path;
      for (const name of namesIn(currentPath(folder)).filter(isSidecarFolderName))
        homes.add(childPath(folder, name));
    }
    for (const path of container ? [] : partsOf(location)) homes.add(dirname(path));
  }
  return emptiedAmong([...homes].map(currentPath));
}

/** Of these folders and those above them, the outermost that are empty sidecar folders. */
export function emptiedAmong(homes: readonly string[]): FileState[] {
  const hollow = new Map<string, boolean>();
  const isEmptied = (path: string): boolean => {
    if (!hollow.has(path)) hollow.set(path, isInSidecarFolder(path) && isHollow(path));
    return hollow.get(path) === true;
  };
  const outermost = new Set<string>();
  for (const home of homes) {
    let found: string | undefined;
    for (const ancestor of ancestry(home)) {
      if (!isEmptied(ancestor)) break;
      found = ancestor;
    }
    if (found !== undefined) outermost.add(found);
  }
  return fileStates([...outermost]);
}

import { join } from 'node:path';
import { fileStates } from '../../main/engine/commit/file-state';
import { Control } from '../../main/engine/control';
import { openRemovals } from '../../main/engine/history/removal-batch';
import { emptyTally } from '../../shared/model/job-tally';
import { DEFAULT_OPTIONS } from '../../shared/model/options';

/** Takes these files of a tree away into the history, and then these folders. `meanwhile` runs once they are judged. */
export async function removeFrom(
  tree: string,
  files: string[],
  folders: string[] = [],
  meanwhile = () => {},
) {
  const request = {
    action: 'clean',
    paths: [tree],
    destination: { mode: 'replace' },
    options: DEFAULT_OPTIONS,
    origin: 'command',
  };
  const batch = await openRemovals(request as Parameters<typeof openRemovals>[0], new Control(), () => {});
  const paths = files.map((name) => join(tree, name));
  const groups = paths.map((path) => ({ source: path.replace('._', ''), files: fileStates([path]) }));
  meanwhile();
  const failures = batch.remove(groups);
  batch.removeEmptyFolders(folders.map((name) => join(tree, name)));
  return { failures, batch: batch.close(emptyTally()) };
}

import { join } from 'node:path';
import { plannedResult } from '../../main/engine/clean/decide';
import { Remover } from '../../main/engine/clean/run-clean';
import { Committer } from '../../main/engine/commit/committer';
import { fileStates } from '../../main/engine/commit/file-state';
import { Control } from '../../main/engine/control';
import { RunRecord } from '../../main/engine/history/run-record';
import type { JobRequest } from '../../shared/model/job';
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
  const decisions = files.map((name) => ({
    results: [plannedResult(join(tree, name.replace('._', '')), 'header')],
    files: fileStates([join(tree, name)]),
  }));
  const record = await RunRecord.open(request as JobRequest, new Control(), () => {});
  const committer = new Committer(record.batch, new Control());
  const remover = new Remover(record, committer, [tree]);
  meanwhile();
  await remover.remove(decisions);
  await remover.removeFolders(folders.map((name) => join(tree, name)));
  committer.close();
  return { failures: decisions.map(({ results }) => results[0]!.error), batch: record.finish(0) };
}

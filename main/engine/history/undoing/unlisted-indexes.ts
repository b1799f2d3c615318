// History version 2 does not say that an item took its Finder info from an index, such as FINDER.DAT, which stayed
// for the other files of its folder. Undo has to know, since the output may be the last holder of that record.
import { basename, dirname } from 'node:path';
import { appleFileKindOf } from '../../../../shared/formats/apple-file/layout';
import { isAllZero, NO_BYTES } from '../../../../shared/model/bytes';
import { finderInfoOf } from '../../../../shared/model/file-info';
import { platform } from '../../../platform/current';
import { lazyContent, statIfReachable, withOpenFile } from '../../../platform/files';
import { derived } from '../../../stores/formats';
import { readStored } from '../../../stores/read';
import { isFolderNamed } from '../../../stores/sidecar-paths';
import { type JournalEntry, outputsOf, pathAfter, type Step } from '../../commit/journal/entry';
import { currentStamp, isIncidental } from '../../commit/stamp';
import { Control } from '../../control';
import { childPath } from '../../paths';
import { flatten, inputsOf } from '../../scan/item';
import { withOutputScan } from '../../scan/list-container';
import { scanRoots } from '../../scan/roots';
import { currentPaths, type LoadedBatch } from '../batches/loaded-batch';
import { Trail } from '../batches/trail';

const indexFormats = derived((all) =>
  all.flatMap(({ sidecars }) =>
    sidecars?.read && sidecars.indexName ? [{ ...sidecars, name: sidecars.indexName }] : [],
  ),
);

const indexPathsIn = (folder: string): string[] =>
  indexFormats().flatMap(({ name }) => [name, name.toLowerCase()].map((each) => childPath(folder, each)));

const isForkFolder = (name: string): boolean =>
  indexFormats().some(({ folders = [] }) => folders.some((folder) => isFolderNamed(folder, name)));

const attributesAt = (path: string): string[] =>
  statIfReachable(path) ? withOpenFile(path, (file) => [...platform().readAttributes(file).keys()]) : [];

/** Whether what the step gives back has a place for Finder info, which bare data and a bare fork have not. */
function restoresMetadata(step: Step, { source, steps }: JournalEntry): boolean {
  if (step.op === 'attributes') {
    const isOlder = (name: string): boolean =>
      !isIncidental(name) && !step.written.some(([own]) => own === name);
    return step.before.length > 0 || attributesAt(pathAfter(steps, 0, step.path)).some(isOlder);
  }
  if (step.op !== 'keep') return false;
  if (!statIfReachable(step.to)?.isFile()) return true;
  if (step.from !== source && !isForkFolder(basename(dirname(step.from)))) return true;
  return (
    attributesAt(step.to).some((name) => !isIncidental(name)) ||
    withOpenFile(step.to, (file) => appleFileKindOf(lazyContent(file))) !== undefined
  );
}

/** Those of the paths whose Mac file has Finder info. */
function withFinderInfo(paths: string[]): Promise<Set<string>> {
  return withOutputScan({ encoding: 'auto', control: new Control() }, async (scan) => {
    const groups = await scanRoots(scan, { paths });
    const found = flatten(groups.flatMap(({ items }) => items)).filter(({ location, error, kind }) => {
      if (error || kind === 'link') return false;
      const { file, close } = readStored(location, { encoding: 'auto', metadataOnly: true });
      close();
      return !isAllZero(finderInfoOf(file) ?? NO_BYTES);
    });
    return new Set(found.flatMap(inputsOf));
  });
}

/** Fills in the `needs` that today's journal would have. The journal itself stays as it is. */
export async function listIndexes(batch: LoadedBatch, trail: Trail): Promise<void> {
  const { startedAt, request } = batch.record;
  const current = currentPaths(batch);
  const doubtful = new Map<string, JournalEntry>();
  for (const entry of batch.entries.filter(({ state, needs }) => state === 'done' && !needs)) {
    const output = outputsOf(entry).at(-1);
    if (!output) continue;
    const [index] = indexPathsIn(dirname(entry.source)).flatMap((path) => {
      const { path: now, steps } = trail.follow(entry, path);
      const stats = statIfReachable(now);
      const isAsItWas = stats && stats.mtimeMs <= Date.parse(startedAt);
      return isAsItWas || steps.at(-1)?.step.op === 'keep' ? [{ path, now }] : [];
    });
    if (index) entry.needs = [[index.path, currentStamp(index.now, false) ?? '']];
    else if (!request.options.decodeNames && !entry.steps.some((step) => restoresMetadata(step, entry)))
      doubtful.set(current(output.path), entry);
  }
  if (doubtful.size === 0) return;
  // Finder info that no original can have given came from an index that has since been deleted or changed.
  for (const path of await withFinderInfo([...doubtful.keys()])) {
    const entry = doubtful.get(path);
    if (entry) entry.needs = indexPathsIn(dirname(entry.source)).map((index) => [index, '']);
  }
}

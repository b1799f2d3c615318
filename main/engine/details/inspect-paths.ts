import { dirname } from 'node:path';
import type { FileDescription } from '../../../shared/details/description';
import type { Failure } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { Control } from '../control';
import { toFailure } from '../failure';
import { type OpenedSource, visitSources } from '../open-source';
import type { ReadSettings } from '../scan/scan';
import { describe } from './describe';
import { Inspection } from './inspection';

export type Inspected = FileDescription | { source: string; error: Failure };

/** Passes a notice about the whole job only the first time. */
function onceFilter(): (notice: Notice) => boolean {
  const said = new Set<string>();
  return ({ once, message }) => !once || said.size < said.add(message).size;
}

/** Splits them wherever the folder changes. */
function byFolderInTurn(paths: readonly string[]): string[][] {
  const runs: string[][] = [];
  paths.forEach((path, at) => {
    if (at > 0 && dirname(path) === dirname(paths[at - 1] ?? '')) runs.at(-1)?.push(path);
    else runs.push([path]);
  });
  return runs;
}

/** Describes every file and folder under the paths. One that cannot be read is reported, and the rest go on. */
export async function inspectPaths(
  paths: readonly string[],
  settings: ReadSettings,
  report: (inspected: Inspected) => void,
  control = new Control(),
): Promise<void> {
  const isNews = onceFilter();
  function inspect(opened: OpenedSource): Inspected {
    try {
      opened.notices = opened.notices.filter(isNews);
      return describe(new Inspection(opened, settings.encoding), { checksums: true });
    } catch (error) {
      return { source: opened.source, error: toFailure(error) };
    }
  }
  for (const neighbours of byFolderInTurn(paths)) {
    await visitSources(neighbours, settings, (opened) => {
      control.checkpoint();
      report('error' in opened ? opened : inspect(opened));
    }).catch((error: unknown) => {
      control.checkpoint();
      for (const source of neighbours) report({ source, error: toFailure(error) });
    });
  }
}

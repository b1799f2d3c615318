import { dirname } from 'node:path';
import type { JobRequest } from '../../../../shared/model/job';
import { statIfReachable } from '../../../platform/files';
import { ancestry, realPath } from '../../paths';
import type { Regions } from './claims';

/** The fewest folders that hold all of these. */
function outermost(paths: string[]): string[] {
  const all = new Set(paths);
  return [...all]
    .filter((path) => ![...ancestry(path)].slice(1).some((ancestor) => all.has(ancestor)))
    .map(realPath);
}

/** A named file stands for its folder, where its other half and its output lie. */
export function regionsOf({ paths, destination }: Pick<JobRequest, 'paths' | 'destination'>): Regions {
  const isFolder = (path: string): boolean => statIfReachable(path)?.isFile() === false;
  const sources = outermost(
    paths.map((path) => (destination.mode !== 'beside' && isFolder(path) ? path : dirname(path))),
  );
  if (destination.mode === 'folder') return { reads: sources, writes: [realPath(destination.path)] };
  return { reads: [], writes: sources };
}

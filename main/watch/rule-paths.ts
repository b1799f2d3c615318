import { resolve } from 'node:path';
import type { Route } from '../../shared/watch/rule';
import { realPath } from '../engine/paths';

function withFolders<Rule extends Route>(rule: Rule, change: (path: string) => string): Rule {
  const { folder, destination } = rule;
  return {
    ...rule,
    folder: change(folder),
    destination:
      destination.mode === 'folder' ? { mode: 'folder', path: change(destination.path) } : destination,
  };
}

/** Scans never follow links, so the two folders that the user named are resolved first. */
export function withRealPaths<Rule extends Route>(rule: Rule): Rule {
  return withFolders(rule, realPath);
}

/** Takes a final slash or a `..` out of the two folders. */
export function normalised<Rule extends Route>(rule: Rule): Rule {
  return withFolders(rule, (path) => resolve(path));
}

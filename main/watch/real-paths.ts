import type { WatchSpec } from '../../shared/watch/rule';
import { realPath } from '../engine/paths';

/** Scans never follow links, so the two folders that the user named are resolved first. */
export function withRealPaths(spec: WatchSpec): WatchSpec {
  const { folder, destination } = spec;
  return {
    ...spec,
    folder: realPath(folder),
    destination:
      destination.mode === 'folder' ? { mode: 'folder', path: realPath(destination.path) } : destination,
  };
}

import type { Destination } from '../model/job';
import type { ConvertOptions } from '../model/options';

/** Where a rule reads and where it writes. */
export interface Route {
  folder: string;
  destination: Exclude<Destination, { mode: 'beside' }>;
}

/** All that a watcher needs, from the app or from the command line. */
export interface WatchSpec extends Route {
  /** The kind of job. The default is to convert. */
  action?: string;
  options: ConvertOptions;
  /** Patterns as in `.gitignore`. An empty list includes everything. */
  include: string[];
  exclude: string[];
  poll: boolean;
  /** When the rule was made or last started afresh. What was finished or undone before that does not count. */
  since?: number;
}

export interface WatchRule extends WatchSpec {
  id: string;
  /** The saved preset that `options` follows. The rule keeps its options if the preset is deleted. */
  preset?: string;
  enabled: boolean;
}

export function outputFolder({ folder, destination }: Route): string {
  return destination.mode === 'folder' ? destination.path : folder;
}

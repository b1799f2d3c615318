import type { Destination } from '../model/job';
import { type JobKind, jobKinds } from '../model/job-kinds';
import type { ConvertOptions } from '../model/options';
import { purposes } from '../purposes/purposes';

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

/** What a rule or the tray can do besides converting: each kind of job that one of the purposes stands for. */
export function otherKinds(): JobKind[] {
  const actions = Object.values(purposes(false)).map(({ action }) => action);
  return jobKinds().filter(({ id, takesTarget }) => !takesTarget && actions.includes(id));
}

export function outputFolder({ folder, destination }: Route): string {
  return destination.mode === 'folder' ? destination.path : folder;
}

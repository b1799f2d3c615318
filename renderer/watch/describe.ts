import type { Preset } from '../../shared/ipc/settings';
import { STORAGE_TITLES } from '../../shared/model/options';
import { counted, printable } from '../../shared/model/text';
import type { WatchRule } from '../../shared/watch/rule';
import type { RuleStatus } from '../../shared/watch/status';
import type { Badge } from '../common/badge';
import { baseName, outputNames } from '../common/wording';

/** A path as seen from a rule's folder. */
export function below(folder: string, path: string): string {
  const rest = path.slice(folder.length);
  return path.startsWith(folder) && /^[\\/]./.test(rest) ? printable(rest.slice(1)) : baseName(path);
}

/** A file that was handled and has no outputs was skipped. */
export function outcomeOf(outputs: readonly string[]): string {
  return outputNames(outputs) || 'skipped, as its name is taken';
}

export function presetName({ preset, options }: WatchRule, presets: readonly Preset[]): string {
  return presets.find(({ id }) => id === preset)?.name ?? STORAGE_TITLES[options.to];
}

const STATE_BADGES: Record<Exclude<RuleStatus['state'], 'watching'>, Badge> = {
  off: { text: 'Off', tone: '' },
  starting: { text: 'Starting', tone: '' },
  paused: { text: 'Paused', tone: '' },
  converting: { text: 'Converting', tone: 'accent' },
  offline: { text: 'Offline', tone: 'warning' },
  stopped: { text: 'Stopped', tone: 'danger' },
};

export function badgeOf({ state, failed, fallback }: RuleStatus, polls: boolean): Badge {
  if (state !== 'watching') return STATE_BADGES[state];
  if (failed.count > 0) return { text: counted(failed.count, 'failure'), tone: 'danger' };
  return { text: polls || fallback ? 'Polling' : 'Watching', tone: 'success' };
}

export function timeOf(at: number): string {
  const date = new Date(at);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString(undefined, { timeStyle: 'short' })
    : date.toLocaleDateString(undefined, { month: 'short', day: 'numeric' });
}

import type { Preset } from '../../shared/ipc/settings';
import { STORAGE_TITLES } from '../../shared/model/options';
import { counted, printable } from '../../shared/model/text';
import type { WatchRule } from '../../shared/watch/rule';
import type { RuleStatus } from '../../shared/watch/status';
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

export function badgeOf(
  { state, failed, fallback }: RuleStatus,
  polls: boolean,
): { text: string; tone: string } {
  if (state === 'off') return { text: 'Off', tone: '' };
  if (state === 'starting') return { text: 'Starting', tone: '' };
  if (state === 'paused') return { text: 'Paused', tone: '' };
  if (state === 'converting') return { text: 'Converting', tone: 'accent' };
  if (state === 'offline') return { text: 'Offline', tone: 'warning' };
  if (state === 'stopped') return { text: 'Stopped', tone: 'danger' };
  if (failed.count > 0) return { text: counted(failed.count, 'failure'), tone: 'danger' };
  return { text: polls || fallback ? 'Polling' : 'Watching', tone: 'success' };
}

export function timeOf(at: number): string {
  const date = new Date(at);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString(undefined, { timeStyle: 'short' })
    : date.toLocaleDateString(undefined, { month: 'short', day: 'numeric' });
}

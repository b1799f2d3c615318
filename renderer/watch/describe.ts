import { capitalised } from '../../shared/details/wording';
import type { Preset } from '../../shared/ipc/settings';
import { counted, printable } from '../../shared/model/text';
import { kindOf } from '../../shared/model/job-kinds';
import { titleOfKind } from '../../shared/purposes/purposes';
import type { WatchRule } from '../../shared/watch/rule';
import type { Outcome, RuleStatus } from '../../shared/watch/status';
import type { Badge } from '../common/badge';
import { titleOf } from '../common/formats';
import { baseName, outputNames } from '../common/wording';

/** A path as seen from a rule's folder. */
export function below(folder: string, path: string): string {
  const rest = path.slice(folder.length);
  return path.startsWith(folder) && /^[\\/]./.test(rest) ? printable(rest.slice(1)) : baseName(path);
}

export function outcomeOf({ action }: WatchRule, outputs: readonly string[], outcome: Outcome): string {
  const { removesOnly } = kindOf({ action });
  const names = outputNames(outputs);
  return {
    written: removesOnly ? 'header removed' : names,
    skipped: removesOnly ? 'header kept' : 'skipped',
    present: `${names}, already there`,
    gone: `${names}, no longer there`,
    undone: 'undone, and left alone until it changes',
  }[outcome];
}

export function presetName({ action, preset, options }: WatchRule, presets: readonly Preset[]): string {
  const kind = kindOf({ action });
  if (!kind.takesTarget) return titleOfKind(kind);
  return presets.find(({ id }) => id === preset)?.name ?? titleOf(options.to);
}

const STATE_BADGES: Record<Exclude<RuleStatus['state'], 'watching' | 'converting'>, Badge> = {
  off: { text: 'Off', tone: '' },
  starting: { text: 'Starting', tone: '' },
  paused: { text: 'Paused', tone: '' },

  offline: { text: 'Offline', tone: 'warning' },
  stopped: { text: 'Stopped', tone: 'danger' },
};

export function badgeOf({ state, failed, fallback }: RuleStatus, { action, poll }: WatchRule): Badge {
  if (state === 'converting') return { text: capitalised(kindOf({ action }).words.doing), tone: 'accent' };
  if (state !== 'watching') return STATE_BADGES[state];
  if (failed.count > 0) return { text: counted(failed.count, 'failure'), tone: 'danger' };
  return { text: poll || fallback ? 'Polling' : 'Watching', tone: 'success' };
}

export function timeOf(at: number): string {
  const date = new Date(at);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString(undefined, { timeStyle: 'short' })
    : date.toLocaleDateString(undefined, { month: 'short', day: 'numeric' });
}

import type { Preset } from '../../../shared/ipc/settings';
import { presetOrDefault } from '../../../shared/watch/quick-choices';
import type { AppServices } from '../services';
import type { PreferenceService } from './preferences';
import type { QuickConvert } from './quick-convert';
import type { Results } from './results';
import type { Rules } from './rules';
import type { UndoLast } from './undo-last';

/** Everything that goes on while the window is closed. */
export interface Background {
  services: AppServices;
  preferences: PreferenceService;
  rules: Rules;
  quick: QuickConvert;
  results: Results;
  undo: UndoLast;
}

export function isBusy({ services, rules, quick, undo }: Background): boolean {
  const isWatchBusy = rules.list().some(({ status }) => status.state === 'converting');
  return isWatchBusy || quick.isBusy || undo.isBusy || services.queue.isRunning();
}

export function dropPreset({ services, preferences }: Background): Preset {
  return presetOrDefault(preferences.get().dropPreset, services.settings.get().presets);
}

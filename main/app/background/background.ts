import type { Preset } from '../../../shared/ipc/settings';
import { kindOf } from '../../../shared/model/job-kinds';
import { CLEAN_CHOICE, presetOrDefault } from '../../../shared/watch/quick-choices';
import type { AppServices } from '../services';
import { chooseFromTray } from './choose-paths';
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

/** What is going on, such as `converting`. Undefined when the app is idle. */
export function workUnderWay({ services: { queue }, rules, quick, undo }: Background): string | undefined {
  if (undo.isBusy) return 'undoing';
  const job = queue.isRunning()
    ? { action: queue.action?.() }
    : quick.isBusy
      ? {}
      : rules.list().find(({ status }) => status.state === 'converting')?.rule;
  return job && kindOf(job).words.doing;
}

export function isBusy(background: Background): boolean {
  return workUnderWay(background) !== undefined;
}

/** Shows in the window what a clean would remove. Without paths, the user is asked for folders. */
export async function previewClean({ services }: Background, given?: string[]): Promise<void> {
  const paths = given ?? (await chooseFromTray('Clean up ._ files', 'Preview', 'openDirectory'));
  if (paths.length === 0) return;
  services.queue.clean?.(paths);
  services.showWindow('convert');
}

/** For the drop target and the menu bar icon. Without paths, the user is asked for some. */
export function takeDrop(background: Background, paths?: string[]): Promise<void> {
  const { preferences, quick } = background;
  if (preferences.get().dropPreset === CLEAN_CHOICE) return previewClean(background, paths);
  return paths
    ? quick.convert(paths, dropPreset(background))
    : quick.chooseAndConvert(dropPreset(background));
}

export function dropPreset({ services, preferences }: Background): Preset {
  return presetOrDefault(preferences.get().dropPreset, services.settings.get().presets);
}

import { dirname } from 'node:path';
import { capitalised } from '../../../shared/details/wording';
import type { Preset } from '../../../shared/ipc/settings';
import { type JobKind, kindOf } from '../../../shared/model/job-kinds';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { titleOfKind } from '../../../shared/purposes/purposes';
import { presetOrDefault } from '../../../shared/watch/quick-choices';
import { otherKinds } from '../../../shared/watch/rule';
import type { AppServices } from '../services';
import { chooseFolderFromTray, chooseFromTray } from './choose-paths';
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
    : (quick.atWork ?? rules.list().find(({ status }) => status.state === 'converting')?.rule);
  return job && kindOf(job).words.doing;
}

export function isBusy(background: Background): boolean {
  return workUnderWay(background) !== undefined;
}

/**
 * Starts a kind of job that takes no target. What only removes is shown in the window first, and any other
 * asks for a folder and runs at once. Without paths, the user is asked for some.
 */
export async function startKind(
  { services, quick }: Background,
  kind: JobKind,
  given?: string[],
): Promise<void> {
  const name = titleOfKind(kind);
  const verb = capitalised(kind.words.verb);
  const paths =
    given ??
    (await (kind.removesOnly
      ? chooseFromTray(name, 'Preview', 'openDirectory')
      : chooseFromTray(name, verb, 'openFile')));
  const [first] = paths;
  if (first === undefined) return;
  if (kind.removesOnly) {
    services.queue.clean?.(paths);
    return services.showWindow('convert');
  }
  const path = await chooseFolderFromTray(`${verb} to a folder`, dirname(first));
  if (path === undefined) return;
  await quick.convert(paths, {
    name,
    action: kind.id,
    options: DEFAULT_OPTIONS,
    destination: { mode: 'folder', path },
  });
}

/** For the drop target and the menu bar icon. Without paths, the user is asked for some. */
export function takeDrop(background: Background, paths?: string[]): Promise<void> {
  const { preferences, quick } = background;
  const kind = otherKinds().find(({ id }) => id === preferences.get().dropPreset);
  if (kind) return startKind(background, kind, paths);
  return paths
    ? quick.convert(paths, dropPreset(background))
    : quick.chooseAndConvert(dropPreset(background));
}

export function dropPreset({ services, preferences }: Background): Preset {
  return presetOrDefault(preferences.get().dropPreset, services.settings.get().presets);
}

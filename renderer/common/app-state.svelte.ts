import type { Screen } from '../../shared/ipc/app-channels';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/ipc/settings';
import type { ConvertOptions } from '../../shared/model/options';
import { invoke, subscribe } from './ipc';
import { withOption } from './with-option';
import { describeError } from './wording';

class AppState {
  version = '';
  screen = $state<Screen>('convert');
  /** Change it through `updateSettings`. */
  settings = $state.raw(DEFAULT_SETTINGS);
  warnings = $state.raw<string[]>([]);
  /** The last action that failed. Any promise that rejects unhandled ends up here. */
  error = $state<string>();

  /** The window shows one banner at a time. A screen holds its own back while this one is up. */
  get hasBanner(): boolean {
    return this.error !== undefined || this.warnings.length > 0;
  }
}

export const app = new AppState();

let unsavedUpdates = 0;

export function updateSettings(changes: Partial<Settings>): void {
  const plain = $state.snapshot(changes);
  app.settings = { ...app.settings, ...plain };
  unsavedUpdates++;
  void invoke('settings:update', plain).finally(() => unsavedUpdates--);
}

export function setOption<Key extends keyof ConvertOptions>(
  key: Key,
  value: ConvertOptions[Key] | undefined,
): void {
  updateSettings({ options: withOption(app.settings.options, key, value) });
}

/** A bag needs a folder, so it ends with that folder. */
export function saveWithoutFolder(mode: 'beside' | 'replace'): void {
  updateSettings({ options: withOption(app.settings.options, 'bag', undefined), destination: { mode } });
}

/** Asks for the folder that results are saved in. */
export async function chooseDestination(): Promise<void> {
  const { destination, options } = app.settings;
  if (options.bag) return invoke('queue:choose-bag');
  const startIn = destination.mode === 'folder' ? destination.path : undefined;
  const path = await invoke('app:choose-folder', { title: 'Save results in', startIn });
  if (path) updateSettings({ destination: { mode: 'folder', path } });
}

export async function loadAppState(): Promise<void> {
  subscribe('app:show-screen', (screen) => (app.screen = screen));
  subscribe('app:warnings', (warnings) => (app.warnings = warnings));
  subscribe('settings:changed', (settings) => {
    // The echo of an earlier change must not undo a later one.
    if (unsavedUpdates <= 1) app.settings = settings;
  });
  window.addEventListener('unhandledrejection', ({ reason }) => {
    app.error = describeError(reason);
  });
  Object.assign(app, await invoke('app:state'));
}

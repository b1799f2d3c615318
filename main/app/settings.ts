import { join } from 'node:path';
import { nativeTheme } from 'electron';
import * as v from 'valibot';
import { DEFAULT_SETTINGS, type Settings, settingsSchema } from '../../shared/ipc/settings';
import { twoforkHome } from '../platform/home';
import { openJsonStore } from '../platform/json-store';
import { broadcast } from './ipc';
import { createSignal } from './signal';
import { warn } from './warnings';

export interface SettingsService {
  get(): Settings;
  update(changes: Partial<Settings>): void;
  onChange(listener: (settings: Settings) => void): void;
}

export function openSettings(): SettingsService {
  const path = join(twoforkHome(), 'settings.json');
  const store = openJsonStore(path, { version: 1, schema: settingsSchema, defaults: DEFAULT_SETTINGS });
  const changed = createSignal<Settings>();
  let settings = store.get();
  if (store.problem) warn(store.problem);
  nativeTheme.themeSource = settings.theme;

  return {
    get: () => settings,
    onChange: changed.listen,
    update(changes) {
      settings = v.parse(settingsSchema, { ...settings, ...changes });
      try {
        store.set(settings);
      } catch {
        warn(`${path} cannot be written, so these settings will not be remembered.`);
      }
      if (changes.theme) nativeTheme.themeSource = changes.theme;
      broadcast('settings:changed', settings);
      changed.emit(settings);
    },
  };
}

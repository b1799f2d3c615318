import { join } from 'node:path';
import { type Preferences, preferencesSchema } from '../../../shared/ipc/background-channels';
import { twoforkHome } from '../../platform/home';
import { openJsonStore } from '../../platform/json-store';
import { broadcast } from '../ipc';
import { createSignal } from '../signal';

const DEFAULTS: Preferences = {
  keepRunning: true,
  notify: true,
  showDropTarget: false,
  dropPreset: 'single',
  watchingPaused: false,
};

export interface PreferenceService {
  get(): Preferences;
  update(changes: Partial<Preferences>): void;
  onChange(listener: (preferences: Preferences) => void): void;
}

export function openPreferences(warn: (message: string) => void): PreferenceService {
  const path = join(twoforkHome(), 'background.json');
  const store = openJsonStore(path, { version: 1, schema: preferencesSchema, defaults: DEFAULTS });
  const changed = createSignal<Preferences>();
  let preferences = store.get();
  if (store.problem) warn(store.problem);
  return {
    get: () => preferences,
    onChange: changed.listen,
    update(changes) {
      preferences = { ...preferences, ...changes };
      try {
        store.set(preferences);
      } catch {
        warn(`${path} cannot be written, so this choice will not be remembered.`);
      }
      broadcast('background:changed', preferences);
      changed.emit(preferences);
    },
  };
}

import { type Preferences, preferencesSchema } from '../../../shared/ipc/background-channels';
import { broadcast } from '../ipc';
import { openSavedChoices, type SavedChoices } from '../saved-choices';

const DEFAULTS: Preferences = {
  keepRunning: true,
  notify: true,
  showDropTarget: false,
  dropPreset: 'single',
  watchingPaused: false,
};

export type PreferenceService = SavedChoices<Preferences>;

export function openPreferences(warn?: (message: string) => void): PreferenceService {
  const format = { version: 1, schema: preferencesSchema, defaults: DEFAULTS };
  const preferences = openSavedChoices('background.json', format, warn);
  preferences.onChange((changed) => broadcast('background:changed', changed));
  return preferences;
}

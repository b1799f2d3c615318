import type { Preferences } from '../../shared/ipc/background-channels';
import { invoke, subscribe } from './ipc';

/** The background preferences, kept current while the calling component is mounted. */
export function usePreferences(): {
  readonly current: Preferences | undefined;
  update(changes: Partial<Preferences>): void;
} {
  let current = $state.raw<Preferences>();
  $effect(() => {
    void invoke('background:preferences').then((preferences) => (current = preferences));
    return subscribe('background:changed', (preferences) => (current = preferences));
  });
  return {
    get current() {
      return current;
    },
    update(changes) {
      current &&= { ...current, ...changes };
      void invoke('background:update', changes);
    },
  };
}

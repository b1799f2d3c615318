import { coalesced } from '../coalesced';
import { broadcast } from '../ipc';
import type { AppServices } from '../services';
import { warn } from '../warnings';
import type { Background } from './background';
import { announceWatchBatches, announceWindowBatches } from './batch-news';
import { installClosing, stayReachable } from './closing';
import { installDropTarget } from './drop-target';
import { installHandlers } from './handlers';
import { openPreferences } from './preferences';
import { QuickConvert } from './quick-convert';
import { Results } from './results';
import { Rules } from './rules';
import { installTray } from './tray';
import { UndoLast } from './undo-last';

/** Starts the watch folders and the tray. */
export function installBackground(services: AppServices): void {
  const { settings, queue } = services;
  const preferences = openPreferences();
  const rules = new Rules(preferences.get().watchingPaused);
  const results = new Results(services, preferences);
  const quick = new QuickConvert(results);
  const undo = new UndoLast(results);
  const background: Background = { services, preferences, rules, quick, results, undo };

  if (rules.problem) {
    warn(rules.problem);
    // After a start at login there is no window to show the warning.
    const opens = { kind: 'screen', screen: 'watch' } as const;
    results.notify({ title: 'Watch folders were not loaded', body: rules.problem, failed: true, opens });
  }
  installHandlers(background);
  installDropTarget(preferences, installClosing(background).isQuitting);
  announceWatchBatches(rules, results);
  announceWindowBatches(services, results);

  preferences.onChange(({ watchingPaused }) => rules.setPaused(watchingPaused));
  settings.onChange(({ presets }) => rules.followPresets(presets));
  rules.changed.listen(coalesced(() => broadcast('watch:changed', rules.list())));
  quick.changed.listen((state) => broadcast('quick:changed', state));
  results.changed.listen(() => void undo.refresh());
  // The user may have undone or cleared a batch in the window.
  services.onMainWindow((window) => window.on('blur', () => void undo.refresh()));

  const updateTray = coalesced(installTray(background));
  for (const { changed } of [rules, quick, results, undo]) changed.listen(updateTray);
  for (const service of [preferences, settings, queue]) service.onChange(updateTray);
  updateTray();
  void undo.refresh();
  void stayReachable(background);
}

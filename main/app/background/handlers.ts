import { previewInThread } from '../../watch/in-thread';
import { normalised } from '../../watch/rule-paths';
import { handle } from '../ipc';
import { type Background, dropPreset } from './background';
import { setStartAtLogin, startsAtLogin } from './login-item';

export function installHandlers(background: Background): void {
  const { rules, preferences, quick } = background;
  let preview: AbortController | undefined;

  handle('watch:rules', () => rules.list());
  handle('watch:save', (rule) => rules.save(rule));
  handle('watch:remove', (id) => rules.remove(id));
  handle('watch:retry', (id) => rules.retry(id));
  handle('watch:refusal', (rule) => rules.refusalOf(rule));
  handle('watch:preview', (rule) => {
    preview?.abort();
    preview = new AbortController();
    return previewInThread(normalised(rule), preview.signal);
  });

  handle('background:preferences', () => preferences.get());
  handle('background:update', (changes) => preferences.update(changes));
  handle('background:starts-at-login', startsAtLogin);
  handle('background:start-at-login', setStartAtLogin);

  handle('quick:convert', (paths) => {
    const preset = dropPreset(background);
    return paths ? quick.convert(paths, preset) : quick.chooseAndConvert(preset);
  });
  handle('quick:open-result', () => quick.openLastResult());
}

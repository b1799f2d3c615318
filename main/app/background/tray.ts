import { basename } from 'node:path';
import { app, Menu, type MenuItemConstructorOptions, Tray } from 'electron';
import { capitalised } from '../../../shared/details/wording';
import type { Preset } from '../../../shared/ipc/settings';
import { counted, printable } from '../../../shared/model/text';
import { titleOfKind } from '../../../shared/purposes/purposes';
import { BUILT_IN_PRESETS, quickLabel } from '../../../shared/watch/quick-choices';
import { otherKinds } from '../../../shared/watch/rule';
import { needsAttention } from '../../../shared/watch/status';
import { resourcePath } from '../locations';
import { type Background, startKind, takeDrop, workUnderWay } from './background';

const LONGEST_LABEL = 60;
const TITLE_SHOWN_MS = 10_000;
const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

type IconState = 'idle' | 'busy' | 'attention';

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join('')}…` : text;
}

/** A single ampersand would mark a shortcut letter and vanish. */
function asLabel(text: string): string {
  return shortened(text).replaceAll('&', '&&');
}

function iconPath(state: IconState): string {
  return resourcePath('icons', 'tray', `${state}${process.platform === 'darwin' ? 'Template' : ''}.png`);
}

function describe(background: Background): { icon: IconState; text: string } {
  const { rules, quick, preferences } = background;
  const watched = rules.list().filter(({ rule }) => rule.enabled);
  const troubled = watched.filter(({ status }) => needsAttention(status)).length;
  const doing = workUnderWay(background);
  if (doing) return { icon: 'busy', text: `${capitalised(doing)}…` };
  if (troubled > 0) {
    return {
      icon: 'attention',
      text: `${counted(troubled, 'watch folder needs', 'watch folders need')} attention`,
    };
  }
  if (quick.needsAttention) return { icon: 'attention', text: 'The last batch needs attention' };
  if (watched.length === 0) return { icon: 'idle', text: 'Ready' };
  const text = preferences.get().watchingPaused
    ? 'Watching is paused'
    : `Watching ${counted(watched.length, 'folder')}`;
  return { icon: 'idle', text };
}

function offerToOpen({ quick }: Background): MenuItemConstructorOptions[] {
  const [first, ...more] = quick.unopened;
  if (first === undefined) return [];
  const label =
    more.length > 0
      ? `Open them (${counted(more.length + 1, 'file')})`
      : `Open it (${printable(basename(first))})`;
  return [{ label: asLabel(label), click: () => quick.openUnopened() }];
}

/** The menu bar of macOS can show a line of text beside the icon. */
function showRefusedResults(tray: Tray, { results }: Background): void {
  let timer: NodeJS.Timeout | undefined;
  results.refused.listen(({ title }) => {
    clearTimeout(timer);
    tray.setTitle(shortened(title));
    timer = setTimeout(() => tray.isDestroyed() || tray.setTitle(''), TITLE_SHOWN_MS);
  });
}

function menuOf(background: Background, headline: string): MenuItemConstructorOptions[] {
  const { services, preferences, rules, quick, results, undo } = background;
  const { showDropTarget, watchingPaused } = preferences.get();
  const { presets } = services.settings.get();
  const converter = (preset: Preset, prefix = ''): MenuItemConstructorOptions => ({
    label: `${prefix}${asLabel(quickLabel(preset))}…`,
    click: () => void quick.chooseAndConvert(preset),
  });
  const submenu = (label: string, items: MenuItemConstructorOptions[]): MenuItemConstructorOptions =>
    items.length > 0 ? { label, submenu: items } : { label, enabled: false };
  return [
    { label: headline, enabled: false },
    ...offerToOpen(background),
    SEPARATOR,
    ...BUILT_IN_PRESETS.map((preset) => converter(preset, 'Convert to ')),
    submenu(
      'Convert with a preset',
      presets.map((preset) => converter(preset)),
    ),
    ...otherKinds().map((kind) => ({
      label: `${titleOfKind(kind)}…`,
      click: () => void startKind(background, kind),
    })),
    {
      label: 'Show drop target',
      type: 'checkbox',
      checked: showDropTarget,
      click: () => preferences.update({ showDropTarget: !showDropTarget }),
    },
    SEPARATOR,
    {
      label: 'Pause watching',
      type: 'checkbox',
      checked: watchingPaused,
      enabled: watchingPaused || rules.list().some(({ rule }) => rule.enabled),
      click: () => preferences.update({ watchingPaused: !watchingPaused }),
    },
    submenu(
      'Recent results',
      results.recent.map((result) => ({ label: asLabel(result.title), click: () => results.open(result) })),
    ),
    {
      label: undo.description ? `Undo last (${undo.description})` : 'Undo last',
      enabled: undo.description !== undefined,
      click: () => undo.start(),
    },
    SEPARATOR,
    { label: 'Open Twofork', click: () => services.showWindow() },
    { label: 'Quit', click: () => app.quit() },
  ];
}

/** Returns the function that brings the icon and the menu up to date. */
export function installTray(background: Background): () => void {
  const tray = new Tray(iconPath('idle'));
  let shown = { icon: 'idle', menu: '' };
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', () => background.services.showWindow());
  tray.on('drop-files', (_, paths) => void takeDrop(background, paths));
  showRefusedResults(tray, background);

  return () => {
    if (tray.isDestroyed()) return;
    const { icon, text } = describe(background);
    const template = menuOf(background, text);
    // Replacing the menu closes it if it is open, so that is done only when something in it has changed.
    const menu = JSON.stringify([
      template,
      background.results.recent,
      background.services.settings.get().presets,
    ]);
    if (icon !== shown.icon) tray.setImage(iconPath(icon));
    if (menu !== shown.menu) {
      tray.setToolTip(`Twofork: ${text}`);
      tray.setContextMenu(Menu.buildFromTemplate(template));
    }
    shown = { icon, menu };
  };
}

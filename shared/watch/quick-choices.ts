import type { Preset } from '../ipc/settings';
import { DEFAULT_OPTIONS, type Target } from '../model/options';

function builtIn(to: Target, name: string): Preset {
  return { id: to, name, options: { ...DEFAULT_OPTIONS, to }, destination: { mode: 'beside' } };
}

const FIRST = builtIn('single', 'AppleSingle');

/** The three main targets with their defaults. They never replace anything, whatever the window is set to. */
export const BUILT_IN_PRESETS: readonly Preset[] = [
  FIRST,
  builtIn('double', 'AppleDouble'),
  builtIn('native', 'Native'),
];

/** AppleSingle stands in for a preset that has been deleted. */
export function presetOrDefault(id: string, saved: readonly Preset[]): Preset {
  return [...BUILT_IN_PRESETS, ...saved].find((preset) => preset.id === id) ?? FIRST;
}

/** For places that convert at once, with no plan to look at first. */
export function quickLabel({ name, destination }: Preset): string {
  return destination.mode === 'replace' ? `${name} (replaces originals)` : name;
}

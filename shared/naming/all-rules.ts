import type { NameRulesId, SidecarStyle } from '../model/options';
import { linux, macos, windows } from './modern-rules';
import { asUnicode, isAscii, type RuleSet } from './rule-set';
import { iso9660, msdos, prodos } from './short-name-rules';
import { unix8Bit, unixAlphanumeric, unixAscii } from './unix-escape-rules';

export const RULE_SETS: Record<NameRulesId, RuleSet> = {
  macos,
  linux,
  windows,
  'unix-8bit': unix8Bit,
  'unix-ascii': unixAscii,
  'unix-alnum': unixAlphanumeric,
  prodos,
  msdos,
  iso9660,
};

/** Whether a file's content decides its extension. */
export function choosesExtensions(sidecar: SidecarStyle, names: NameRulesId | 'auto'): boolean {
  return sidecar === 'msdos' || names === 'msdos' || names === 'iso9660';
}

/** Joiners and direction marks, which HFS+ skips when it compares names. */
const IGNORABLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** Folds at least as much as any one volume does: each has a case table of its own. */
export function foldedName(name: string): string {
  if (isAscii(name)) return name.toUpperCase();
  return asUnicode(name).replace(IGNORABLE, '').normalize('NFD').toLowerCase().toUpperCase().normalize('NFD');
}

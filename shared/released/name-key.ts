import type { NameRulesId } from '../model/options';
import { foldedName, RULE_SETS } from '../naming/all-rules';
import { isAscii } from '../naming/rule-set';

/**
 * Equal for names that collide. Normalisation never tells names apart, since pairs are matched without it.
 * @deprecated `planNames` settles collisions.
 */
export function nameKey(rules: NameRulesId, name: string): string {
  if (RULE_SETS[rules].ignoresCase) return foldedName(name);
  return isAscii(name) ? name : name.normalize('NFC');
}

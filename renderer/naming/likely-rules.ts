import type { ConvertOptions, NameRulesId } from '../../shared/model/options';
import { rulesFor } from '../../shared/naming/sidecars';

function usualRules(): NameRulesId {
  if (navigator.userAgent.includes('Windows')) return 'windows';
  return navigator.userAgent.includes('Macintosh') ? 'macos' : 'linux';
}

/** The rules that the options come to on this computer's own disk. The engine asks the destination itself. */
export function likelyRules({ to, sidecar, names }: ConvertOptions): NameRulesId {
  return rulesFor(to === 'double' ? sidecar : undefined, names, usualRules());
}

import type { NameRulesId } from '../../shared/model/options';

const system = navigator.userAgent;

/** What "Automatic" comes to on this computer's own disk. The engine asks the destination itself. */
export const USUAL_RULES: NameRulesId = system.includes('Windows')
  ? 'windows'
  : system.includes('Macintosh')
    ? 'macos'
    : 'linux';

import type { NameRulesId } from '../model/options';
import type { NameChanges } from './name-changes';

export const MAX_RIVALS = 10;

export interface NamePreview extends NameChanges {
  rules: NameRulesId;
  name: string;
  /** Where the header goes, for a target that writes one. */
  header: string | undefined;
  /** Up to `MAX_RIVALS` siblings that would otherwise end up under the same name, or under its header's. */
  collidesWith: string[];
}

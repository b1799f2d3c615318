import type { WatchSpec } from '../../shared/watch/rule';
import type { Arrivals } from './arrivals';
import type { PathFilter } from './filter';
import type { Ledger } from './rule-ledger';
import type { Timing } from './timing';
import type { Undos } from './undos';

/** What the parts of a rule share while it is online. */
export interface RuleContext {
  spec: WatchSpec;
  filter: PathFilter;
  ledger: Ledger;
  arrivals: Arrivals;
  timing: Timing;
  undos: Undos;
}

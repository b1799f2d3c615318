import type { RuleContext } from '../watch/rule-context';
import { Ledger as LiveLedger } from '../watch/rule-ledger';

/** @deprecated The one in watch/rule-ledger.ts has `recordDisk`. */
export class Ledger extends LiveLedger {
  recordMountPoint(path: string): void {
    if (!this.wasMountPoint(path)) this.add({ mount: path });
  }
}

/** @deprecated Use `RuleContext`. */
export type Workplace = RuleContext & { ledger: Ledger };

import type { JobTally } from '../../../shared/model/job';
import { Results as LiveResults } from '../../engine/run/job-results';

/** @deprecated The one in run/job-results.ts has these counts in `account.tally`. */
export class Results extends LiveResults {
  get counts(): JobTally['counts'] {
    return this.account.tally.counts;
  }

  get total(): number {
    return this.account.tally.total;
  }

  get bytes(): number {
    return this.account.tally.bytes;
  }
}

// Consent to a loss is decided here, for every target.
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { isLoss } from '../../../shared/model/job-tally';
import type { ConvertOptions } from '../../../shared/model/options';
import { toFailure } from '../failure';
import { failed, type Outcome, type Task } from './task';

const LOSES = 'Replacing it would lose some of what it holds.';

/** Whether a source may go although it holds more than its outputs. */
export function consentsToLoss({ allowLoss }: ConvertOptions): boolean {
  return allowLoss;
}

/** In place, what a server's clients will not see is lost to them. */
const asLossIfUnseen = (notice: Notice): Notice => (notice.unseen ? { ...notice, code: 'loss' } : notice);

/** The outcome, or its refusal where the source is to go and a loss has no consent. */
export function withConsent(
  outcome: Outcome,
  { final, isLossy }: Pick<Task, 'final' | 'isLossy'>,
  options: ConvertOptions,
  refusal = LOSES,
): Outcome {
  if (!final || !(isLossy || outcome.notices?.length)) return outcome;
  const notices = outcome.notices?.map(asLossIfUnseen) ?? [];
  return consentsToLoss(options) || !(isLossy || notices.some(isLoss))
    ? { ...outcome, notices }
    : failed(toFailure(new TwoforkError('loss-refused', isLossy ? LOSES : refusal)), notices);
}

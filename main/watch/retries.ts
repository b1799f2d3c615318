import type { ErrorCode, Failure } from '../../shared/model/errors';
import type { Arrival } from './arrivals';
import type { Timing } from './timing';

/** The file changed or went, or the job was cancelled, so the file is simply looked at again. */
const OVERTAKEN: readonly ErrorCode[] = ['source-changed', 'not-found', 'cancelled'];
/** These faults can pass without any change to the source. */
const PASSING: readonly ErrorCode[] = [
  ...OVERTAKEN,
  'disk-full',
  'no-permission',
  'read-only',
  'in-the-way',
  'verify-failed',
  'system',
];
const SILENT_ATTEMPTS = 2;

export const mayPass = ({ code }: Failure): boolean => PASSING.includes(code);

/** Sets when the parts of a failed item are tried again, and returns whether the failure should be reported. */
export function scheduleRetry(
  pending: readonly Arrival[],
  error: Failure,
  timing: Timing,
  settleTime: number,
): boolean {
  const [first] = pending;
  if (!first) return false;
  const attempts = first.attempts + 1;
  const isSilent = OVERTAKEN.includes(error.code) && attempts <= SILENT_ATTEMPTS;
  const backoff = Math.min(timing.retry * 2 ** first.attempts, timing.retryAtMost);
  const pause = isSilent ? settleTime : mayPass(error) ? backoff : Infinity;
  const isNews = !isSilent && first.failure?.message !== error.message;
  const due = performance.now() + pause;
  for (const arrival of pending) {
    Object.assign(arrival, {
      attempts,
      due,
      reason: isSilent ? 'settling' : undefined,
      failure: undefined,
    });
  }
  if (!isSilent) first.failure = error;
  return isNews;
}

import type { ErrorCode, Failure } from '../../../shared/model/errors';

const ADVICE: Partial<Record<ErrorCode, string>> = {
  'no-permission': 'Check its permissions and those of its folder.',
  'read-only': 'Unlock the card, or mount the disk for writing.',
  'disk-full': 'Free some room on its disk.',
};

/** The usual advice for these failures is to save somewhere else, which a job that only works in place cannot. */
export function withAdviceInPlace(error: Failure): Failure {
  return { ...error, advice: ADVICE[error.code] ?? error.advice };
}

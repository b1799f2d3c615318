import { TwoforkError } from '../../../shared/model/errors';

/** Damage that leaves no member to save, so the usual advice to salvage would not help. */
export function unreadable(message: string): TwoforkError {
  return new TwoforkError('damaged', message, 'Get another copy.');
}

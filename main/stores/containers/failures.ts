// What to say of members that fail alone or are in doubt.
import { type ErrorCode, TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import type { ListedMember } from './listing';

/** What stands in the results for the members that could not even be listed. */
export const UNLISTED = '(rest of the archive)';

export const FOUND_AFTER_DAMAGE: Notice = {
  code: 'note',
  message:
    'It was found after a damaged header, so it may belong to an archive that was stored inside this one.',
};

export function failedMember(
  segments: string[],
  code: ErrorCode,
  message: string,
  advice?: string,
): ListedMember {
  const error = { code, message, advice: new TwoforkError(code, message, advice).advice };
  return { segments, kind: 'file', content: [], error };
}

/** For the members that may be missing. */
export function unlistedMembers(message: string): ListedMember {
  return failedMember([UNLISTED], 'damaged', message, 'Get another copy.');
}

// What an archive records of a member and no output can hold.
import type { Notice } from '../../../shared/model/job';

/** It gives no notice for an empty list. Each item reads after "Loses what the archive records of it". */
export function lossOfRecorded(lost: Iterable<string>): Notice[] {
  const list = [...lost].join(', ');
  return list ? [{ code: 'loss', message: `Loses what the archive records of it: ${list}.` }] : [];
}

/** A file from an archive never runs as another user. */
export const SET_ID = { bits: 0o6000, name: 'its set-id bits' };

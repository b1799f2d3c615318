// For the kinds of job that change files where they lie, and so need no planner to name anything.
import { basename } from 'node:path';
import type { ErrorCode, Failure } from '../../../shared/model/errors';
import type { ItemResult } from '../../../shared/model/job';
import { type BatchGain, Committer } from '../commit/committer';
import { Transaction } from '../commit/item-transaction';
import { asError, failureWhile } from '../failure';
import { enclosing } from '../paths';
import type { Outcome } from '../plan/task';
import { stageAndCommit, type Staged } from './staged';

const ADVICE: Partial<Record<ErrorCode, string>> = {
  'no-permission': 'Check its permissions and those of its folder.',
  'read-only': 'Unlock the card, or mount the disk for writing.',
  'disk-full': 'Free some room on its disk.',
};

/** The usual advice for these failures is to save somewhere else, which these jobs cannot. */
export function withAdviceInPlace(error: Failure): Failure {
  return { ...error, advice: ADVICE[error.code] ?? error.advice };
}

/** The result of a plain file that is to change, for the kind of job to fill in. */
export function resultInPlace(source: string): ItemResult & { bytes: number } {
  return {
    source,
    inputs: [source],
    outputs: [],
    kind: 'file',
    name: basename(source),
    from: 'plain',
    to: 'plain',
    status: 'planned',
    notices: [],
    dataBytes: 0,
    resourceBytes: 0,
    bytes: 0,
  };
}

export function markFailed(results: readonly ItemResult[], error: Failure): void {
  const ending = error.code === 'cancelled' ? { status: 'cancelled' } : { status: 'failed', error };
  for (const result of results) Object.assign(result, ending, { outputs: [], notices: [] });
}

/** Items that change together or not at all. */
export interface InPlaceChange {
  /** Those that are planned once it is staged get their ending from the commit. */
  results: ItemResult[];
  /** For a message: "Could not …". */
  action: string;
  /** `begin` starts the transaction. It is missing where nothing is recorded, and then nothing may be written. */
  stage(begin: ((folder: string) => Transaction) | undefined, temporaries: string[]): void | Promise<void>;
  explain?(failure: Failure): Failure;
}

const plannedOf = ({ results }: InPlaceChange): ItemResult[] =>
  results.filter(({ status }) => status === 'planned');

/** `folders` are those that the changes write in, and `tops` the job's paths. */
export async function commitChanges(
  changes: readonly InPlaceChange[],
  { folders, tops, sequence }: { folders: string[]; tops: readonly string[]; sequence: number },
  committer: Committer,
): Promise<BatchGain> {
  const named = new Set(tops);
  const stagers = changes.map((change) => async (staged: Staged): Promise<Outcome> => {
    const begin = (path: string): Transaction => {
      const folder = { path, mirror: path, top: enclosing(path, named) ?? path };
      return (staged.transaction = new Transaction(plannedOf(change)[0]?.source ?? path, folder, committer));
    };
    try {
      await change.stage(committer.journal && begin, staged.temporaries);
    } catch (error) {
      throw asError(failureWhile(change.action, error));
    }
    return { status: committer.journal ? 'converted' : 'planned', outputs: [] };
  });
  const { outcomes, ...gain } = await stageAndCommit(stagers, folders, sequence, committer);
  changes.forEach((change, at) => {
    const { status, error } = outcomes[at] as Outcome;
    if (error) markFailed(plannedOf(change), (change.explain ?? withAdviceInPlace)(error));
    else for (const result of plannedOf(change)) result.status = status;
  });
  return gain;
}

import { dirname } from 'node:path';
import type { Ending } from '../../../shared/ipc/queue-channels';
import { isCleanResult } from '../../../shared/ipc/queue-rows';
import type { Failure } from '../../../shared/model/errors';
import type { ItemResult, JobSummary } from '../../../shared/model/job';
import { kindOf } from '../../../shared/model/job-kinds';
import { emptyTally, hasOutput } from '../../../shared/model/job-tally';
import { addToCleanTally, emptyCleanTally } from '../../../shared/survey/cleaning';
import { isWithin, nearestExisting } from '../../engine/paths';
import type { Row } from './row';
import type { Batch } from './running-batch';

/** The deepest path that is, or holds, each of them. The first, when they lie on different drives. */
function commonPath(paths: readonly string[]): string | undefined {
  let common = paths[0];
  for (const path of paths) {
    while (common !== undefined && !isWithin(path, common)) {
      if (dirname(common) === common) return paths[0];
      common = dirname(common);
    }
  }
  return common;
}

function causeAtDestination(results: readonly ItemResult[]): Failure | undefined {
  const failed = results.filter(({ status }) => status === 'failed');
  const cause = failed[0]?.error;
  return failed.every(({ error, unreadable }) => !unreadable && error?.code === cause?.code)
    ? cause
    : undefined;
}

/** `rows` are those that the batch settled. */
export function endingOf(batch: Batch, summary: JobSummary, rows: readonly Row[]): Ending {
  const results = rows.map(({ result }) => result);
  const done = results.filter(({ status }) => hasOutput(status));
  const cleaned = emptyCleanTally();
  for (const result of done) if (isCleanResult(result)) addToCleanTally(cleaned, result);
  const { removesOnly } = kindOf(batch);
  const place =
    done.length > 0
      ? commonPath(removesOnly ? batch.paths : done.flatMap(({ outputs }) => outputs[0] ?? []))
      : undefined;
  return {
    tally: { ...emptyTally(), ...summary },
    cancelled: summary.cancelled,
    canUndo: summary.batch !== undefined,
    removed: removesOnly ? cleaned.removed : undefined,
    isInPlace: batch.destination.mode === 'replace',
    to: batch.options.to,
    cause: causeAtDestination(results),
    place: summary.bag?.path ?? (place && nearestExisting(place)),
    bag: summary.bag,
  };
}

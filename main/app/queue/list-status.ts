import type { ListStatus, QueuePhase } from '../../../shared/ipc/queue-channels';
import type { RowTable } from './row-table';
import type { Selection } from './selection';

/** The overview names only the first of the added paths. */
const NAMED_PATHS = 3;

type Known = Omit<
  ListStatus,
  | 'counts'
  | 'figures'
  | 'planned'
  | 'settled'
  | 'added'
  | 'survey'
  | 'cleanTally'
  | 'remedies'
  | 'disks'
  | 'refusal'
  | 'can'
>;

export function isAtWork(phase: QueuePhase): boolean {
  return phase !== 'idle' && phase !== 'planning';
}

/** Adds to what the queue knows itself: what the list holds, and what can be done now. */
export function listStatus(
  known: Known,
  table: RowTable,
  selection: Selection,
  hasUndo: boolean,
): ListStatus {
  const { phase, cleaning } = known;
  const { added, isEmpty: isFinished } = selection;
  const [counts, figures] = [table.count(), table.figures()];
  const hasRows = counts.all > 0;
  // A folder with nothing to clean gives no row, and is listed all the same.
  const isListing = hasRows || ((cleaning ?? known.planFailure) !== undefined && added.length > 0);
  const isFree = !isAtWork(phase);
  const canStop = phase === 'converting' || phase === 'paused';
  return {
    ...known,
    counts,
    figures,
    ...table.tallies(),
    added: { paths: added.slice(0, NAMED_PATHS), count: added.length },
    survey: table.findings.survey,
    cleanTally: table.findings.cleanTally,
    remedies: table.findings.remedies,
    disks: table.findings.disks,
    refusal: table.findings.refusal,
    can: {
      convert:
        isFree &&
        !isFinished &&
        !known.planFailure &&
        !(cleaning && phase === 'idle' && counts.waiting === 0),
      pause: canStop,
      cancel: canStop || phase === 'recording' || phase === 'verifying',
      retry: isFree && figures.unfinished > 0,
      again: isFree && isListing && isFinished,
      undo: isFree && hasUndo,
      edit: isFree && (isListing || phase === 'planning'),
      find: hasRows,
      export: phase === 'idle' && hasRows,
    },
  };
}

import { basename } from 'node:path';
import { hasLoss, isNotable } from '../../../shared/ipc/list-filters';
import type { ListFigures, QueueRow, QueueStatus } from '../../../shared/ipc/queue-channels';
import { groupOf, isDoneBefore, isUnfinished } from '../../../shared/ipc/queue-rows';
import type { ItemResult, NoticeCode } from '../../../shared/model/job';
import { addToTally, emptyTally, hasOutput, isMacFile } from '../../../shared/model/job-tally';
import { dataNamesForHeader } from '../../../shared/naming/sidecars';

function sidecarStyleOf([, header]: string[]): string | undefined {
  return header && dataNamesForHeader(basename(header))[0]?.style;
}

const CHANGES: NoticeCode[] = ['renamed', 'loss', 'orphan'];

/** Converting it would only copy it. */
function isInTargetForm({ from, to, status, inputs, outputs, notices }: ItemResult): boolean {
  if (from !== to || !hasOutput(status) || notices.some(({ code }) => CHANGES.includes(code))) return false;
  return status === 'unchanged' || inputs.length < 2 || sidecarStyleOf(inputs) === sidecarStyleOf(outputs);
}

/** The tallies of the list, and how many rows pass each filter. They are kept up row by row, for speed. */
export class RowCounts {
  readonly planned = emptyTally();
  readonly settled = emptyTally();
  readonly groups: QueueStatus['counts'] = {
    all: 0,
    waiting: 0,
    done: 0,
    noted: 0,
    attention: 0,
    skipped: 0,
  };
  readonly figures: ListFigures = {
    notable: 0,
    hiddenFiles: 0,
    loss: 0,
    unfinished: 0,
    inTargetForm: 0,
    doneBefore: 0,
  };

  /** Takes a row out again with a `step` of -1, which must happen before it changes. */
  add(row: QueueRow, step: 1 | -1): void {
    const { groups, figures } = this;
    const { result, stage } = row;
    addToTally(stage === 'settled' ? this.settled : this.planned, result, step);
    groups.all += step;
    groups[groupOf(row)] += step;
    if (result.notices.length > 0) groups.noted += step;
    if (isUnfinished(row)) figures.unfinished += step;
    if (hasLoss(result)) figures.loss += step;
    if (isNotable(result)) figures.notable += step;
    else if (result.kind !== 'folder') figures.hiddenFiles += step;
    if (stage === 'settled') return;
    if (isDoneBefore(result)) figures.doneBefore += step;
    if (isMacFile(result) && isInTargetForm(result)) figures.inTargetForm += step;
  }
}

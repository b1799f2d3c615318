// Sets the Finder info of listed files, with the job that `twofork set` runs.
import { basename } from 'node:path';
import { type EditedSide, type EditOutcome, memberRefusal } from '../../../shared/details/finder-form';
import { originalOf, outputOf, type Whereabouts } from '../../../shared/details/whereabouts';
import type { CheckedArgument } from '../../../shared/ipc/contract';
import { checkEdit } from '../../../shared/model/finder-edit';
import type { JobEvent, JobRequest } from '../../../shared/model/job';
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { startJobInThread } from '../../engine/in-thread';
import { formatSummaries } from '../../stores/formats';
import { handle } from '../ipc';
import type { Queue } from '../queue/queue';
import type { Row } from '../queue/row-table';

const MAX_FAILURES = 20;
const TYPE_IN_NAME = 'Its type is part of its name. Rename it, or convert it and edit the result.';

function placeOf({ result, stage }: Row, side: EditedSide): { where: Whereabouts; isOutput: boolean } {
  const formats = formatSummaries();
  const output =
    (side === 'output' || (side === 'finished' && stage === 'settled')) && outputOf(result, formats);
  return { where: output || originalOf(result, formats), isOutput: Boolean(output) };
}

async function editRows(
  queue: Queue,
  { rows: ids, side, edit, ...reading }: CheckedArgument<'details:edit'>,
): Promise<EditOutcome> {
  checkEdit(edit);
  const outcome: EditOutcome = { changed: 0, unchanged: 0, failed: 0, failures: [] };
  const fail = (name: string, message: string): void => {
    if (outcome.failed++ < MAX_FAILURES) outcome.failures.push({ name, message });
  };
  const setsCodes = (edit.type ?? edit.creator ?? edit.auxType) !== undefined;
  const [paths, originals] = [new Set<string>(), new Map<string, Row>()];
  for (const row of queue.table.chosen(ids)) {
    const { where, isOutput } = placeOf(row, side);
    const [path = where.source] = where.files;
    if (where.packed) fail(where.name, memberRefusal(basename(path), isOutput));
    else if (setsCodes && !isOutput && row.result.from === 'naps') fail(where.name, TYPE_IN_NAME);
    else {
      paths.add(path);
      if (!isOutput) originals.set(path, row);
    }
  }
  if (paths.size === 0) return outcome;

  const request: JobRequest = {
    action: 'set',
    edit,
    paths: [...paths],
    // A folder's row stands for the folder, and not for all that is in it.
    only: [...paths],
    destination: { mode: 'replace' },
    options: { ...DEFAULT_OPTIONS, ...reading },
    origin: 'window',
  };
  // The queue looks at these once the job has ended.
  const changedRows: Row[] = [];
  const onEvent = (event: JobEvent): void => {
    for (const { source, name, status, error, notices } of event.type === 'items' ? event.results : []) {
      if (error) fail(name, `${error.message} ${error.advice}`);
      else if (status === 'skipped') fail(name, notices.map(({ message }) => message).join(' '));
      else outcome[status === 'converted' ? 'changed' : 'unchanged']++;
      const row = status === 'converted' && originals.get(source);
      if (row) changedRows.push(row);
    }
  };
  const { batch } = await queue.changeFiles(changedRows, () => startJobInThread(request, onEvent).done);
  return { ...outcome, batch };
}

export function installEditing(queue: Queue): void {
  handle('details:edit', (argument) => editRows(queue, argument));
}

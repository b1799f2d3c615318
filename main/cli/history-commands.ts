import { type BatchSummary, clearingWarning, itemsInWords, kindOfBatch } from '../../shared/model/history';
import { counted, formatSize, printable } from '../../shared/model/text';
import { findKeptOriginals } from '../engine/history/finding/find';
import { clearKeptOriginals, listBatches, undoBatch } from '../engine/history/history';
import { undoneInWords, undoProblems, undoSummary } from '../report/words';
import { titleOf } from '../stores/formats';
import { EXIT, printError, printFailure, printJson, printLine, shownPath } from './output';
import { type OutputFlags, withReport } from './report-option';

function whatWasDone(request: NonNullable<BatchSummary['request']>): string {
  const { options, destination } = request;
  const { words, takesTarget, destinations } = kindOfBatch(request);
  if (destinations.length === 1 && destination.mode === 'replace') return words.done;
  const where =
    destination.mode === 'folder'
      ? `in ${shownPath(destination.path)}`
      : destination.mode === 'replace'
        ? 'in place'
        : 'beside';
  return `${takesTarget ? `→ ${printable(titleOf(options.to))}` : printable(words.done)}, ${where}`;
}

function batchLine({ id, state, items, written, keptBytes, request, notConnected }: BatchSummary): string {
  const facts = [
    id,
    state.padEnd(14),
    itemsInWords(items, written).padStart(13),
    `${formatSize(keptBytes)} kept`.padStart(12),
  ];
  if (!request) return facts.join('  ');
  const { paths } = request;
  const sources = shownPath(paths[0] ?? '') + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
  const waiting = notConnected ? [`Not connected: ${printable(notConnected.join(' and '))}`] : [];
  return [...facts, `${sources} ${whatWasDone(request)}`, ...waiting].join('  ');
}

function printWarnings(keeping: BatchSummary[]): void {
  for (const warning of new Set(keeping.flatMap(({ request }) => clearingWarning(request) ?? []))) {
    const ids = keeping.filter(({ request }) => clearingWarning(request) === warning).map(({ id }) => id);
    printLine(`Batch ${ids[0]}${ids.length > 1 ? ` and ${ids.length - 1} more` : ''}: ${warning}`);
  }
}

/** Returns whether there were any. */
async function find(folder: string, json: boolean): Promise<boolean> {
  const found = await findKeptOriginals(folder);
  for (const each of found) {
    if (json) printJson({ type: 'found', ...each });
    else printLine(`Found batch ${each.batch} in ${shownPath(each.folder)}.`);
  }
  if (found.length === 0)
    printError(`twofork: ${shownPath(folder)}: No kept originals belong to this folder.`);
  return found.length > 0;
}

/** Returns whether all that was asked for is gone. */
async function clear(which: string, force: boolean, json: boolean): Promise<boolean> {
  const isKeeping = ({ canUndo, keptBytes, state, request }: BatchSummary): boolean =>
    state !== 'running' && (keptBytes > 0 || (canUndo && request?.destination.mode === 'replace'));
  // The oldest first, while the later batches' originals can still show what became of its outputs.
  const ids =
    which === 'all'
      ? listBatches()
          .filter(isKeeping)
          .map(({ id }) => id)
          .reverse()
      : [which];
  let staying = 0;
  let hasFailed = false;
  for (const id of ids) {
    try {
      const { batch, lastCopies } = await clearKeptOriginals(id, { force });
      for (const { path, kept, reason } of lastCopies) {
        if (json) printJson({ type: 'last-copy', batch, path, kept, reason });
        else
          printError(
            `twofork: ${shownPath(path)}: Last copy. ${printable(reason)} It stays in ${shownPath(kept)}`,
          );
      }
      staying += lastCopies.length;
    } catch (error) {
      printFailure(error);
      hasFailed = true;
    }
  }
  if (staying > 0 && !json)
    printError(
      `twofork: Kept ${counted(staying, 'last copy', 'last copies')}. If their folder has only moved, use --find. Otherwise take out what you need, and clear with --force.`,
    );
  return staying === 0 && !hasFailed;
}

/** `clear` is a batch's id, or `all`. */
export async function runHistory(flags: {
  json: boolean;
  clear?: string;
  force?: boolean;
  find?: string;
}): Promise<number> {
  const { json, force = false } = flags;
  const isFound = flags.find === undefined || (await find(flags.find, json));
  const isCleared = flags.clear === undefined || (await clear(flags.clear, force, json));

  const batches = listBatches();
  const keptBytes = batches.reduce((sum, batch) => sum + batch.keptBytes, 0);
  for (const batch of batches) {
    if (json) printJson({ type: 'batch', ...batch });
    else printLine(batchLine(batch));
  }
  if (json) printJson({ type: 'summary', batches: batches.length, keptBytes });
  else if (batches.length === 0) printLine('Nothing has been converted yet.');
  else if (keptBytes > 0) {
    const advice = flags.clear === undefined ? ' "twofork history --clear all" deletes them for good.' : '';
    printLine(`Kept originals take ${formatSize(keptBytes)}.${advice}`);
    printWarnings(batches.filter((batch) => batch.keptBytes > 0));
  }
  return isFound && isCleared ? EXIT.done : EXIT.failed;
}

export function runUndo(batch: string | undefined, { json, report: target }: OutputFlags): Promise<number> {
  const content = async () => new (await import('../report/of-undo')).UndoReport();
  return withReport(target, {}, content, async (report) => {
    const result = await undoBatch(batch);
    if (report) report.content.result = result;
    for (const problem of undoProblems(result)) {
      const { type, path, reason } = problem;
      report?.add(problem);
      if (json) printJson(problem);
      else
        printError(
          `twofork: ${shownPath(path)}: ${type === 'left-alone' ? 'Left alone. ' : ''}${printable(reason)}`,
        );
    }
    if (json) printJson({ type: 'summary', ...undoSummary(result) });
    else printLine(undoneInWords(result));
    return result.leftAlone.length > 0 ? EXIT.failed : EXIT.done;
  });
}

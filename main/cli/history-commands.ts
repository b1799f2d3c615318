import type { BatchSummary } from '../../shared/model/history';
import { STORAGE_TITLES } from '../../shared/model/options';
import { counted, formatSize, printable } from '../../shared/model/text';
import { clearKeptOriginals, listBatches, undoBatch } from '../engine/history/history';
import { EXIT, printError, printFailure, printJson, printLine, shownPath } from './output';

function batchLine({ id, state, items, keptBytes, request }: BatchSummary): string {
  const facts = [
    id,
    state.padEnd(13),
    counted(items, 'item').padStart(13),
    `${formatSize(keptBytes)} kept`.padStart(12),
  ];
  if (!request) return facts.join('  ');
  const { paths, options, destination } = request;
  const sources = shownPath(paths[0] ?? '') + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
  const where =
    destination.mode === 'folder'
      ? `in ${shownPath(destination.path)}`
      : destination.mode === 'replace'
        ? 'in place'
        : 'beside';
  return [...facts, `${sources} → ${STORAGE_TITLES[options.to]}, ${where}`].join('  ');
}

/** `clear` is a batch's id, or `all`. */
export async function runHistory({ json, clear }: { json: boolean; clear?: string }): Promise<number> {
  const keeping = (): string[] =>
    listBatches()
      .filter(({ canUndo }) => canUndo)
      .map(({ id }) => id);
  let status: number = EXIT.done;
  for (const id of clear === undefined ? [] : clear === 'all' ? keeping() : [clear]) {
    await clearKeptOriginals(id).catch((error: unknown) => {
      printFailure(error);
      status = EXIT.failed;
    });
  }

  const batches = listBatches();
  const keptBytes = batches.reduce((sum, batch) => sum + batch.keptBytes, 0);
  for (const batch of batches) {
    if (json) printJson({ type: 'batch', ...batch });
    else printLine(batchLine(batch));
  }
  if (json) printJson({ type: 'summary', batches: batches.length, keptBytes });
  else if (batches.length === 0) printLine('Nothing has been converted yet.');
  else if (keptBytes > 0)
    printLine(
      `Kept originals take ${formatSize(keptBytes)}. "twofork history --clear all" deletes them for good.`,
    );
  return status;
}

export async function runUndo(batch: string | undefined, { json }: { json: boolean }): Promise<number> {
  const { leftAlone, ...summary } = await undoBatch(batch);
  for (const { path, reason } of leftAlone) {
    if (json) printJson({ type: 'left-alone', path, reason });
    else printError(`twofork: ${shownPath(path)}: Left alone. ${printable(reason)}`);
  }
  if (json) printJson({ type: 'summary', ...summary, leftAlone: leftAlone.length });
  else {
    const rest =
      leftAlone.length > 0 ? `, ${leftAlone.length} left alone. To undo an older batch, name it` : '';
    printLine(`Undid batch ${summary.batch}: ${counted(summary.restored, 'item')} restored${rest}.`);
  }
  return leftAlone.length > 0 ? EXIT.failed : EXIT.done;
}

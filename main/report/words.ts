// How the commands that are no kind of job end, the same in the terminal and in a report.
import { itemsInWords, type UndoResult } from '../../shared/model/history';
import { counted, formatSize } from '../../shared/model/text';
import type { UnreadCount } from '../engine/compare/tree';
import type { ManifestSummary } from '../engine/manifest/write-manifest';

export function unreadInWords(unread: UnreadCount[] = [], shown: (path: string) => string): string[] {
  return unread.map(({ source, count, message }) => {
    const others = count > 1 ? ` and ${counted(count - 1, 'other')}` : '';
    return `${shown(source)}${others}: ${message}`;
  });
}

export function recordedInWords({ files, folders, bytes, failed }: ManifestSummary, out: string): string[] {
  return [
    `Recorded ${counted(files, 'file')} and ${counted(folders, 'folder')} (${formatSize(bytes)}) in ${out}.`,
    ...(failed > 0 ? [`${counted(failed, 'item')} could not be read in full, and will not verify.`] : []),
  ];
}

export interface UndoProblem {
  type: 'missing-output' | 'left-alone';
  path: string;
  reason: string;
}

export function undoProblems({ missingOutputs = [], leftAlone }: UndoResult): UndoProblem[] {
  const reason = 'This output has been moved or deleted. If it was moved, it is still there.';
  return [
    ...missingOutputs.map((path) => ({ type: 'missing-output' as const, path, reason })),
    ...leftAlone.map((each) => ({ type: 'left-alone' as const, ...each })),
  ];
}

export function undoSummary({ leftAlone, missingOutputs, ...summary }: UndoResult): object {
  return { ...summary, leftAlone: leftAlone.length, missingOutputs: missingOutputs?.length || undefined };
}

export function undoneInWords({
  batch,
  restored,
  written,
  missingOutputs = [],
  leftAlone,
}: UndoResult): string {
  const missing = missingOutputs.length > 0 ? `, ${counted(missingOutputs.length, 'output')} not found` : '';
  const rest =
    leftAlone.length > 0 ? `, ${leftAlone.length} left alone. To undo an older batch, name it` : '';
  return `Undid batch ${batch}: ${itemsInWords(restored, written)} restored${missing}${rest}.`;
}

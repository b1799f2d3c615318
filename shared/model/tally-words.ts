// A job's tally in words, the same in the terminal and in a report. A count of 0 is never mentioned.
import { NO_COPY_ADVICE } from '../export/no-copy';
import { copiesInWords, noCopiesInWords } from './copy-counts';
import { ITEM_STATUSES, type JobTally } from './job';
import type { JobKind } from './job-kinds';
import { counted } from './text';

/** `12 items: 9 converted and verified, 3 copied`. */
export function countsInWords({ total, counts }: Pick<JobTally, 'total' | 'counts'>, kind: JobKind): string {
  const parts = ITEM_STATUSES.filter((status) => counts[status] > 0).map((status) =>
    counted(counts[status], kind.countWords[status], kind.countWords[status]),
  );
  return `${counted(total, 'item')}: ${parts.join(', ')}`;
}

/** `Among them: 3 renamed, 1 with a loss.` Empty when there is none of these. */
export function changesInWords({ withNotice = {}, refused }: Partial<JobTally>): string[] {
  const changes: [count: number | undefined, one: string, many: string][] = [
    [withNotice.renamed, 'renamed', 'renamed'],
    [withNotice.orphan, 'orphan header', 'orphan headers'],
    [withNotice.fallback, 'fallback to a ._ file', 'fallbacks to a ._ file'],
    [withNotice.loss, 'with a loss', 'with a loss'],
    [refused, 'refused for a loss', 'refused for a loss'],
    [withNotice.salvaged, 'salvaged and incomplete', 'salvaged and incomplete'],
  ];
  const parts = changes.flatMap(([count, one, many]) => (count ? counted(count, one, many) : []));
  return parts.length > 0 ? [`Among them: ${parts.join(', ')}.`] : [];
}

/** What an export gives, and of what it gives nothing. Empty for any other job. */
export function exportInWords({ copies, noCopy, withNotice }: Partial<JobTally>): string[] {
  const made = copiesInWords(copies);
  const incomplete = withNotice?.['part-failed'];
  return [
    ...(made ? [`Usable copies: ${made}.`] : []),
    ...(incomplete ? [`Parts of ${counted(incomplete, 'file')} gave no copy: see their notices.`] : []),
    ...NO_COPY_ADVICE.flatMap(({ reasons, advice }) => {
      const files = noCopiesInWords(noCopy, reasons);
      return files ? [`No copy of ${files}. ${advice}`.trimEnd()] : [];
    }),
  ];
}

import { capitalised } from '../../shared/details/wording';
import type { FolderTotals, QueueRow } from '../../shared/ipc/queue-channels';
import { isCleanResult, isDoneBefore, nameInFolder } from '../../shared/ipc/queue-rows';
import type { ItemStatus, Notice, NoticeCode } from '../../shared/model/job';
import { hasOutput } from '../../shared/model/job-tally';
import { counted, formatSize, printable } from '../../shared/model/text';
import { WORTH_TITLES } from '../../shared/survey/classes';
import type { CleanResult } from '../../shared/survey/cleaning';
import { formOf } from '../../shared/survey/tally';
import type { Badge } from '../common/badge';
import { titleOf } from '../common/formats';
import { baseName, formatCount, namesBeside, pathParts } from '../common/wording';
import { queue } from './queue-state.svelte';

/** Most important first. */
const NOTICE_BADGES: Record<NoticeCode, Badge | undefined> = {
  loss: { text: 'Loses details', tone: 'warning' },
  unread: { text: 'Not all read', tone: 'warning' },
  'not-on-disk': { text: 'In the cloud', tone: 'warning' },
  salvaged: { text: 'Incomplete', tone: 'warning' },
  'part-failed': { text: 'In part', tone: 'warning' },
  'no-copy': undefined,
  conflict: { text: 'Conflict', tone: 'warning' },
  orphan: { text: 'No data file', tone: 'warning' },
  fallback: { text: 'Uses ._ file', tone: 'accent' },
  growth: { text: 'Grows', tone: 'accent' },
  renamed: { text: 'Renamed', tone: 'accent' },
  note: undefined,
};

const STATUS_TONES: Partial<Record<ItemStatus, Badge['tone']>> = {
  converted: 'success',
  copied: 'success',
  failed: 'danger',
};

/** "Verified" must not be said of a file that is incomplete, or whose metadata was not all read. */
const OVERRULING: readonly NoticeCode[] = ['salvaged', 'unread', 'part-failed'];

export function rankedNotices({ result }: QueueRow): Notice[] {
  return Object.keys(NOTICE_BADGES).flatMap((code) =>
    result.notices.filter((notice) => notice.code === code),
  );
}

/** Undefined for a folder that the job has said nothing of. */
export function statusBadge(row: QueueRow): Badge | undefined {
  const { status, error, notices } = row.result;
  if (row.folder?.isImplied) return undefined;
  if (row.stage === 'queued') return { text: 'Waiting', tone: '' };
  const { rowWords, removesOnly } = queue.kind;
  const usual = { text: rowWords[status], tone: STATUS_TONES[status] ?? '' };
  if (removesOnly && !error) return status === 'planned' ? { ...usual, tone: 'accent' } : usual;
  if (error?.code === 'damaged') return { text: 'Damaged', tone: 'danger' };
  if (error?.code === 'loss-refused') return { text: 'Would lose', tone: 'warning' };
  const overruling = OVERRULING.find(
    (code) => hasOutput(status) && notices.some((notice) => notice.code === code),
  );
  if (overruling) return NOTICE_BADGES[overruling];
  if (hasOutput(status) && notices.some(({ unseen }) => unseen)) return { text: 'Hidden', tone: 'warning' };
  if (status === 'skipped' && row.result.noCopy) return { text: 'No copy', tone: '' };
  if (status === 'unchanged' && !isDoneBefore(row.result)) return { text: 'No change', tone: '' };
  if (row.stage === 'settled') return usual;
  if (status === 'failed') return { text: 'Problem', tone: 'danger' };
  if (status === 'skipped') return { text: 'Will skip', tone: '' };
  const notice = rankedNotices(row).find(({ wanted }) => !wanted);
  return (status === 'planned' && notice && NOTICE_BADGES[notice.code]) || usual;
}

/** A row of a clean goes by its headers, or it would seem that the file itself is removed. */
export function namesOf({ result, folder }: QueueRow): { name: string; owner: string } {
  const { source, inputs } = result;
  const name = printable(nameInFolder(result) ?? baseName(source));
  if (isCleanResult(result) && result.members?.length)
    return { name: counted(result.members.length, 'hidden item'), owner: `in ${name}` };
  if (!isCleanResult(result) || inputs.includes(source)) return { name, owner: '' };
  const headers = namesBeside(source, inputs).join(' + ');
  return folder ? { name, owner: `only its ${headers}` } : { name: headers, owner: `of ${name}` };
}

function describeTotals({ files, macFiles, problems, bytes }: FolderTotals): string[] {
  if (queue.status.cleaning) return [counted(files, 'file')];
  const parts = [
    problems > 0 && counted(problems, 'problem'),
    macFiles > 0 && counted(macFiles, 'Mac file'),
    macFiles === 0 ? counted(files, 'file') : files > macFiles && `${formatCount(files)} in all`,
    bytes > 0 && formatSize(bytes),
  ];
  return parts.filter((part) => part !== false);
}

function describeCleanable({ what, appraisal, from }: CleanResult): string {
  if (appraisal) return `${WORTH_TITLES[appraisal.worth]} · holds ${appraisal.reason}`;
  return {
    header: titleOf(from),
    'ds-store': 'Finder window settings',
    'emptied-folder': 'Folder left empty',
    litter: 'A Mac makes it again',
    archive: 'The zip and its other files stay',
  }[what];
}

/** `Essential · AppleSingle · 48 KB`, or a folder's totals. */
export function whatItIs({ result, folder }: QueueRow): string {
  const { kind, from, error, appraisal } = result;
  if (isCleanResult(result) && !error) return describeCleanable(result);
  if (folder) return describeTotals(folder.totals).join(' · ');
  if (kind === 'link') return 'Link';
  // A file that could not be read has no known format or size.
  if (error && (!appraisal || error.code === 'damaged')) return from === 'plain' ? 'File' : titleOf(from);
  const worth = appraisal ? [WORTH_TITLES[appraisal.worth]] : [];
  const storage = appraisal ? titleOf(formOf(result)) : 'Plain file';
  return [...worth, storage, formatSize(result.dataBytes + result.resourceBytes)].join(' · ');
}

export function whatItBecomes({ stage, result, folder: line }: QueueRow): string {
  const { status, to, outputs } = result;
  if (line?.isImplied || queue.status.cleaning) return '';
  const { words, takesTarget } = queue.kind;
  if (status === 'unchanged')
    return isDoneBefore(result) ? `${capitalised(words.done)} before` : 'Nothing to do';
  if (status === 'skipped') return 'The name is taken';
  if (status === 'cancelled' || !outputs[0]) return '';
  const isCopy =
    status === 'copied' ||
    (!result.appraisal && stage !== 'settled' && !queue.options.all && !result.fileType);
  const folder = pathParts(outputs[0]).at(-2);
  return [isCopy || !takesTarget ? 'Copy' : titleOf(to), ...(folder ? [`in ${folder}`] : [])].join(' · ');
}

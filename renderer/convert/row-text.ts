import type { QueueRow } from '../../shared/ipc/queue-channels';
import type { ItemStatus, Notice, NoticeCode } from '../../shared/model/job';
import { STORAGE_TITLES } from '../../shared/model/options';
import { formatSize } from '../../shared/model/text';
import { app } from '../common/app-state.svelte';
import type { Badge } from '../common/badge';
import { pathParts } from '../common/wording';

/** Most important first. */
const NOTICE_BADGES: Record<NoticeCode, Badge | undefined> = {
  loss: { text: 'Loses details', tone: 'warning' },
  salvaged: { text: 'Salvaged', tone: 'warning' },
  conflict: { text: 'Conflict', tone: 'warning' },
  orphan: { text: 'No data file', tone: 'warning' },
  fallback: { text: 'Uses ._ file', tone: 'accent' },
  renamed: { text: 'Renamed', tone: 'accent' },
  note: undefined,
};

const STATUS_BADGES: Record<ItemStatus, Badge> = {
  planned: { text: 'Ready', tone: '' },
  converted: { text: 'Verified', tone: 'success' },
  copied: { text: 'Copied', tone: 'success' },
  unchanged: { text: 'Up to date', tone: '' },
  skipped: { text: 'Skipped', tone: '' },
  failed: { text: 'Failed', tone: 'danger' },
  cancelled: { text: 'Cancelled', tone: '' },
};

export function rankedNotices({ result }: QueueRow): Notice[] {
  return Object.keys(NOTICE_BADGES).flatMap((code) =>
    result.notices.filter((notice) => notice.code === code),
  );
}

export function statusBadge(row: QueueRow): Badge {
  const { status, error } = row.result;
  if (row.stage === 'queued') return { text: 'Waiting', tone: '' };
  if (error?.code === 'damaged') return { text: 'Damaged', tone: 'danger' };
  if (error?.code === 'loss-refused') return { text: 'Would lose', tone: 'warning' };
  if (row.stage === 'settled') return STATUS_BADGES[status];
  if (status === 'failed') return { text: 'Problem', tone: 'danger' };
  if (status === 'skipped') return { text: 'Will skip', tone: '' };
  const [notice] = rankedNotices(row);
  return (status === 'planned' && notice && NOTICE_BADGES[notice.code]) || STATUS_BADGES[status];
}

/** `AppleSingle · 48 KB · in Disk/Fonts` */
export function whatItIs({ root, result }: QueueRow): string {
  const { kind, from, source, error } = result;
  const size = formatSize(result.dataBytes + result.resourceBytes);
  const storage = from === 'plain' ? 'Plain file' : STORAGE_TITLES[from];
  const facts = {
    // A file that could not be read has no known format or size.
    file: error && from === 'plain' ? ['File'] : error ? [storage] : [storage, size],
    folder: [from === 'plain' ? 'Folder' : 'Folder with Mac details'],
    link: ['Link'],
  }[kind];
  const folder = pathParts(source)
    .slice(pathParts(root).length - 1, -1)
    .join('/');
  return [...facts, ...(folder ? [`in ${folder}`] : [])].join(' · ');
}

export function whatItBecomes({ stage, result }: QueueRow): string {
  const { status, from, to, outputs } = result;
  if (status === 'unchanged') return 'Nothing to do';
  if (status === 'skipped') return 'The name is taken';
  if (status === 'cancelled' || !outputs[0]) return '';
  const isCopy =
    status === 'copied' || (from === 'plain' && stage !== 'settled' && !app.settings.options.all);
  const folder = pathParts(outputs[0]).at(-2);
  return [isCopy ? 'Copy' : STORAGE_TITLES[to], ...(folder ? [`in ${folder}`] : [])].join(' · ');
}

import { FORM_PREFIX, isFormFilter, type ListFilter, type NamedFilter } from '../../shared/ipc/list-filters';
import type { ListStatus } from '../../shared/ipc/queue-channels';
import { WORTH_TITLES } from '../../shared/survey/classes';
import { unopenedCount } from '../../shared/survey/tally';
import { titleOf } from '../common/formats';

export const FILTER_TITLES: Record<NamedFilter, string> = {
  notable: 'What matters',
  all: 'All',
  waiting: 'To do',
  done: 'Done',
  noted: 'With notes',
  attention: 'Problems',
  skipped: 'Skipped',
  plain: 'Plain files',
  ...WORTH_TITLES,
  orphan: 'Data file gone',
  damaged: 'Damaged',
  failed: 'Unreadable',
  unread: 'Not looked into',
  unopened: 'Archives not opened',
  loss: 'With a loss',
  salvaged: 'Salvaged',
  unseen: 'Hidden from clients',
};

export function filterTitle(filter: ListFilter): string {
  return isFormFilter(filter) ? titleOf(filter.slice(FORM_PREFIX.length)) : FILTER_TITLES[filter];
}

export function filterCounts({
  counts,
  figures,
  survey,
  planned,
  settled,
}: ListStatus): Record<NamedFilter, number> {
  const { worth, orphans, damaged, failed, unread, plainFiles } = survey;
  const { notable, loss } = figures;
  return {
    ...counts,
    ...worth,
    notable,
    loss,
    salvaged: (planned.withNotice.salvaged ?? 0) + (settled.withNotice.salvaged ?? 0),
    unseen: planned.unseen + settled.unseen,
    orphan: orphans,
    damaged,
    failed,
    unread,
    unopened: unopenedCount(survey),
    plain: plainFiles,
  };
}

export function filterCount(filter: ListFilter, status: ListStatus): number {
  if (!isFormFilter(filter)) return filterCounts(status)[filter];
  return status.survey.forms[filter.slice(FORM_PREFIX.length)] ?? 0;
}

// What the reports of a survey and of a job both say of the files that were read.
import { dirname, sep } from 'node:path';
import type { NoticeCode } from '../../shared/model/job';
import { formatSize } from '../../shared/model/text';
import { WORTH_MEANINGS, WORTH_TITLES, WORTHS } from '../../shared/survey/classes';
import { commonestFirst, formOf, type Survey } from '../../shared/survey/tally';
import type { DescribedItem } from '../engine/describe-paths';
import { ancestry, isWithin } from '../engine/paths';
import { titleOf } from '../stores/formats';
import type { Chart, ReportContent } from './content';

const KINDS_SHOWN = 8;
const PATHS_NAMED = 5;

export function chartsOf({ worth, forms, kinds }: Survey): Chart[] {
  const byKind = commonestFirst(kinds).map(([label, count]) => ({ label, count }));
  const others = byKind.splice(KINDS_SHOWN).reduce((sum, { count }) => sum + count, 0);
  return [
    {
      title: 'By worth',
      bars: WORTHS.map((tone) => ({
        label: WORTH_TITLES[tone],
        hint: WORTH_MEANINGS[tone],
        count: worth[tone],
        tone,
      })),
    },
    {
      title: 'By form',
      bars: commonestFirst(forms).map(([form, count]) => ({ label: titleOf(form), count })),
    },
    { title: 'By kind', bars: others > 0 ? [...byKind, { label: 'Other kinds', count: others }] : byKind },
  ];
}

export function pathsInWords(paths: readonly string[]): string {
  const rest = paths.length - PATHS_NAMED;
  return paths.slice(0, PATHS_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Leaves out the folder that holds all of `paths`, which the page names at its top. */
export function shortener(paths: readonly string[]): (path: string) => string {
  const [first] = paths;
  const holders = first === undefined ? [] : [...ancestry(dirname(first))];
  const holder = holders.find((folder) => paths.every((path) => isWithin(path, folder)));
  if (holder === undefined) return (path) => path;
  const prefix = holder.endsWith(sep) ? holder : holder + sep;
  return (path) => (path.startsWith(prefix) ? path.slice(prefix.length) : path);
}

/** The notices that a person should look at. Any other is only shown beside its file. */
export const NOTICE_CONCERNS: Partial<Record<NoticeCode, string>> = {
  salvaged: 'Salvaged, and incomplete',
  loss: 'With a loss',
  unread: 'With Mac metadata that was not read',
  'not-on-disk': 'Not downloaded from the cloud',
  conflict: 'With two copies of metadata that disagree',
  'part-failed': 'With parts that gave no copy',
  orphan: 'Headers with no data file',
};

export function noticeConcerns({ notices }: DescribedItem): string[] {
  return [...new Set(notices.flatMap(({ code, wanted }) => (wanted ? [] : (NOTICE_CONCERNS[code] ?? []))))];
}

export function notesOf({ error, notices }: DescribedItem): string[] {
  return [...(error ? [`${error.message} ${error.advice}`] : []), ...notices.map(({ message }) => message)];
}

export const FACT_HEADINGS = ['Kind', 'Form', 'Size'];

export function factCells(item: DescribedItem): string[] {
  const { kind, appraisal, dataBytes, resourceBytes, unreadable } = item;
  const plainKind = { file: '', folder: 'Folder', link: 'Link' }[kind];
  return [
    appraisal?.kindDescription ?? plainKind,
    appraisal ? titleOf(formOf(item)) : '',
    kind === 'file' && !unreadable ? formatSize(dataBytes + resourceBytes) : '',
  ];
}

type Columns<Item> = ReportContent<Item>['columns'];

export const FACT_COLUMNS = {
  type: (item) => item.fileType,
  creator: (item) => item.creator,
  data_bytes: (item) => item.dataBytes,
  resource_bytes: (item) => item.resourceBytes,
} satisfies Columns<DescribedItem>;

export const REMARK_COLUMNS = {
  notes: (item) => item.notices.map(({ message }) => message).join(' '),
  error: (item) => item.error?.message,
  inputs: (item) => item.inputs.join(' | '),
  worth: (item) => item.appraisal?.worth,
  holds: (item) => item.appraisal?.reason,
} satisfies Columns<DescribedItem>;

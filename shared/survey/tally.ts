// Adds up the results of a dry run, one at a time and in constant memory.
import type { CopyCounts } from '../model/copy-counts';
import type { ItemResult, Notice } from '../model/job';
import type { Storage } from '../model/options';
import { type Appraisal, type Worth, WORTHS } from './classes';
import { copyNeededFor, isSoftware } from './unusable';

export type SurveyedItem = Pick<
  ItemResult,
  'source' | 'kind' | 'from' | 'notices' | 'error' | 'resourceBytes' | 'unopened' | 'unreadable'
> &
  Parameters<typeof copyNeededFor>[0] & {
    appraisal?: Appraisal;
  };

/** What `survey --list` takes, and what the window's figures filter by. A file can be in several. */
export const SURVEY_CLASSES = [...WORTHS, 'orphan', 'damaged', 'unread', 'unopened', 'failed'] as const;
export type SurveyClass = (typeof SURVEY_CLASSES)[number];

export interface LargeFork {
  source: string;
  resourceBytes: number;
  kindDescription: string;
}

/** Plain data. A "Mac file" is a file or folder with Mac metadata, or an orphan header. */
export interface Survey {
  /** Files and links, Mac and plain. */
  files: number;
  folders: number;
  macFiles: number;
  /** Files and links with no Mac metadata. */
  plainFiles: number;
  /** Mac files by what their metadata is worth, by how it is stored, and by kind. */
  worth: Record<Worth, number>;
  forms: Partial<Record<Storage, number>>;
  kinds: Record<string, number>;
  /** The Mac files that today's programs do not open as they are, by the copy that `export` would make. */
  unusable: CopyCounts;
  /** Programs and system files. */
  software: number;
  /** The Mac files that have sidecar files, and the room that those take on disk. */
  headers: Record<Worth, { files: number; bytes: number }>;
  orphans: number;
  damaged: number;
  /** Of those, the ones of which `salvage` would save something. */
  salvageable: number;
  /** Could not be read, for a cause other than damage. */
  failed: number;
  /** Items with Mac metadata that was seen and not read. */
  unread: number;
  /** The same, by the notice that says what to do. The rarest are left out once there are many. */
  unreadForms: Record<string, number>;
  /** The containers that were left closed, and that an option would open. */
  closed: number;
  /** By kind, the archives that were not looked into and show no Mac metadata from outside. */
  unopened: Record<string, number>;
  /** Symbolic links, which are not followed. */
  links: number;
  /** The patterns of what was left out. */
  excluded?: string[];
  /** The largest first. */
  largestForks: LargeFork[];
}

const LARGEST_FORKS = 5;
const MOST_UNREAD_FORMS = 50;

const byWorth = <Value>(make: () => Value): Record<Worth, Value> => ({
  essential: make(),
  useful: make(),
  housekeeping: make(),
});

export function emptySurvey(): Survey {
  return {
    files: 0,
    folders: 0,
    macFiles: 0,
    plainFiles: 0,
    worth: byWorth(() => 0),
    forms: {},
    kinds: {},
    unusable: {},
    software: 0,
    headers: byWorth(() => ({ files: 0, bytes: 0 })),
    orphans: 0,
    damaged: 0,
    salvageable: 0,
    failed: 0,
    unread: 0,
    unreadForms: {},
    closed: 0,
    unopened: {},
    links: 0,
    largestForks: [],
  };
}

/** A cloud placeholder may hold anything. */
const isUnread = ({ code }: Notice): boolean => code === 'unread' || code === 'not-on-disk';

/** Its Mac files lie in its own data, which was not opened. */
export function isClosedContainer({ code, remedy }: Notice): boolean {
  return code === 'unread' && (remedy?.unpack === true || remedy?.open === true);
}

/** The key under which it is counted in `forms`. */
export function formOf({ from, appraisal }: SurveyedItem): Storage {
  return appraisal?.form ?? from;
}

export function isInClass(
  { appraisal, error, notices, unopened, unreadable }: SurveyedItem,
  wanted: SurveyClass,
): boolean {
  switch (wanted) {
    case 'orphan':
      return appraisal?.orphan === true;
    case 'damaged':
      return error?.code === 'damaged' || notices.some(({ code }) => code === 'salvaged');
    case 'unread':
      return notices.some(isUnread);
    case 'unopened':
      return unopened !== undefined;
    case 'failed':
      // Any other error is about some conversion of it, or about the destination.
      return (
        unreadable === true &&
        error !== undefined &&
        !['damaged', 'special-file'].includes(error.code) &&
        !appraisal
      );
    default:
      return appraisal?.worth === wanted;
  }
}

function count<Key extends string>(counts: Partial<Record<Key, number>>, key: Key): void {
  counts[key] = (counts[key] ?? 0) + 1;
}

function noteFork({ largestForks }: Survey, fork: LargeFork): void {
  // Ties go by path, so that the order in which threads report does not show.
  largestForks.push(fork);
  largestForks.sort((a, b) => b.resourceBytes - a.resourceBytes || (a.source < b.source ? -1 : 1));
  largestForks.length = Math.min(largestForks.length, LARGEST_FORKS);
}

function noteUnread(survey: Survey, { notices }: SurveyedItem): void {
  survey.unread++;
  if (notices.some(isClosedContainer)) survey.closed++;
  for (const { message } of notices.filter(isUnread)) {
    const isListed = Object.hasOwn(survey.unreadForms, message);
    if (isListed || Object.keys(survey.unreadForms).length < MOST_UNREAD_FORMS)
      count(survey.unreadForms, message);
  }
}

/** Changes `survey`. Give it each item once. */
export function addToSurvey(survey: Survey, item: SurveyedItem): void {
  const { source, kind, appraisal, resourceBytes, unopened } = item;
  if (kind === 'folder') survey.folders++;
  else survey.files++;
  if (isInClass(item, 'damaged')) survey.damaged++;
  if (item.error?.code === 'damaged' && item.error.advice.includes('--salvage')) survey.salvageable++;
  if (isInClass(item, 'failed')) survey.failed++;
  if (isInClass(item, 'unread')) noteUnread(survey, item);
  if (kind === 'link') survey.links++;
  if (unopened) count(survey.unopened, unopened.kind);
  if (unopened?.canBeOpened) survey.closed++;
  if (!appraisal) {
    if (kind !== 'folder' && !item.error) survey.plainFiles++;
    return;
  }
  const { worth, kindDescription, headerBytes } = appraisal;
  survey.macFiles++;
  survey.worth[worth]++;
  count(survey.forms, formOf(item));
  count(survey.kinds, kindDescription);
  const copy = item.error?.code === 'damaged' ? undefined : copyNeededFor(item);
  if (copy) count(survey.unusable, copy);
  if (isSoftware(item.fileType)) survey.software++;
  if (appraisal.orphan) survey.orphans++;
  if (headerBytes > 0) {
    survey.headers[worth].files++;
    survey.headers[worth].bytes += headerBytes;
  }
  if (resourceBytes > 0 && worth !== 'housekeeping')
    noteFork(survey, { source, resourceBytes, kindDescription });
}

export function commonestFirst<Key extends string>(counts: Partial<Record<Key, number>>): [Key, number][] {
  return (Object.entries(counts) as [Key, number][]).sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
}

export function unopenedCount({ unopened }: Survey): number {
  return Object.values(unopened).reduce((sum, count) => sum + count, 0);
}

// The ways to narrow the window's list.
import * as v from 'valibot';
import type { ItemResult } from '../model/job';
import { isLoss } from '../model/job-tally';
import { SURVEY_CLASSES } from '../survey/tally';

export const ROW_FILTERS = ['all', 'waiting', 'done', 'noted', 'attention', 'skipped'] as const;
export type RowFilter = (typeof ROW_FILTERS)[number];

/** `notable` is what the list opens on: Mac files, and whatever has a problem or a notice. */
const NAMED_FILTERS = [
  ...ROW_FILTERS,
  'notable',
  'plain',
  'loss',
  'salvaged',
  'unseen',
  ...SURVEY_CLASSES,
] as const;
export type NamedFilter = (typeof NAMED_FILTERS)[number];

export const FORM_PREFIX = 'form:';
export type FormFilter = `${typeof FORM_PREFIX}${string}`;
export type ListFilter = NamedFilter | FormFilter;

export function isFormFilter(filter: unknown): filter is FormFilter {
  return typeof filter === 'string' && filter.startsWith(FORM_PREFIX);
}

export const listFilterSchema = v.union([v.picklist(NAMED_FILTERS), v.custom<FormFilter>(isFormFilter)]);

export function isNotable(result: ItemResult): boolean {
  return result.appraisal !== undefined || result.status === 'failed' || result.notices.length > 0;
}

/** It loses something, or was refused because it would. */
export function hasLoss({ notices, error }: ItemResult): boolean {
  return error?.code === 'loss-refused' || notices.some(isLoss);
}

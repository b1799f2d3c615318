import * as v from 'valibot';
import type { WatchRule } from '../watch/rule';
import { ruleSchema } from '../watch/schemas';
import type { RulePreview, RuleStatus } from '../watch/status';
import { request } from './channel';
import { absolutePathSchema } from './job-schemas';

export const preferencesSchema = v.object({
  /** Closing the window leaves the app running. */
  keepRunning: v.boolean(),
  notify: v.boolean(),
  showDropTarget: v.boolean(),
  /** The id of the preset or kind of job for files dropped on the drop target or the menu bar icon. */
  dropPreset: v.string(),
  watchingPaused: v.boolean(),
});
export type Preferences = v.InferOutput<typeof preferencesSchema>;

export interface WatchedRule {
  rule: WatchRule;
  status: RuleStatus;
}

/** What the drop target shows of the conversions that the tray started. */
export type QuickState =
  | { phase: 'idle' }
  | { phase: 'converting'; action?: string; done: number; total: number }
  /** `unopened` counts the images and archives that were taken as plain files. */
  | { phase: 'finished'; text: string; failed: boolean; unopened?: number };

/** What this desktop lets the app do. */
export interface Abilities {
  notifies: boolean;
  staysOnTop: boolean;
}

export const backgroundRequests = {
  'watch:rules': request<WatchedRule[]>()(v.undefined()),
  /** Adds the rule, or replaces the one with its id. Fails with the reason when the rule is refused. */
  'watch:save': request()(ruleSchema),
  'watch:remove': request()(v.string()),
  'watch:retry': request()(v.string()),
  /** The rule stops waiting for its disk, and goes on with whatever is at its folders now. */
  'watch:give-up-disks': request()(v.string()),
  /** Why the rule could not be switched on. */
  'watch:refusal': request<string | undefined>()(ruleSchema),
  /** Undefined when a later preview took its place. */
  'watch:preview': request<RulePreview | undefined>()(ruleSchema),
  'background:preferences': request<Preferences>()(v.undefined()),
  'background:update': request()(v.partial(preferencesSchema)),
  'background:abilities': request<Abilities>()(v.undefined()),
  'background:starts-at-login': request<boolean>()(v.undefined()),
  'background:start-at-login': request()(v.boolean()),
  /** Without paths, the user is asked for files. */
  'quick:convert': request()(v.optional(v.pipe(v.array(absolutePathSchema), v.nonEmpty()))),
  'quick:open-result': request()(v.undefined()),
};

export interface BackgroundEvents {
  'watch:changed': WatchedRule[];
  'background:changed': Preferences;
  'quick:changed': QuickState;
}

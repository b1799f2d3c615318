import * as v from 'valibot';
import { absolutePathSchema, actionSchema, optionsSchema } from '../ipc/job-schemas';
import { DEFAULT_OPTIONS } from '../model/options';
import type { Route, WatchRule, WatchSpec } from './rule';

const patternsSchema = v.optional(
  v.pipe(v.array(v.pipe(v.string(), v.maxLength(1000))), v.maxLength(1000)),
  () => [],
);

export const routeSchema = v.object({
  folder: absolutePathSchema,
  destination: v.variant('mode', [
    v.object({ mode: v.literal('folder'), path: absolutePathSchema }),
    v.object({ mode: v.literal('replace') }),
  ]),
}) satisfies v.GenericSchema<Route>;

/** Only `to` has to be given. */
const partialOptionsSchema = v.pipe(
  v.strictObject({ ...v.partial(optionsSchema).entries, to: optionsSchema.entries.to }),
  v.transform((given) => ({ ...DEFAULT_OPTIONS, ...given })),
);

const specSchema = v.object({
  ...routeSchema.entries,
  action: v.optional(actionSchema),
  options: partialOptionsSchema,
  include: patternsSchema,
  exclude: patternsSchema,
  poll: v.optional(v.boolean(), false),
  since: v.optional(v.number()),
}) satisfies v.GenericSchema<unknown, WatchSpec>;

/** Strict, so that a misspelt `exclude` in a hand-edited file cannot pass for no exclusions. */
export const ruleSchema = v.strictObject({
  id: v.pipe(v.string(), v.nonEmpty()),
  ...specSchema.entries,
  preset: v.optional(v.string()),
  enabled: v.boolean(),
}) satisfies v.GenericSchema<unknown, WatchRule>;

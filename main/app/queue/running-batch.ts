import { join } from 'node:path';
import * as v from 'valibot';
import {
  absolutePathSchema,
  actionSchema,
  cleanChoices,
  destinationSchema,
  optionsSchema,
} from '../../../shared/ipc/job-schemas';
import { twoforkHome } from '../../platform/home';
import { type JsonStore, openJsonStore } from '../../platform/json-store';

const paths = v.array(absolutePathSchema);
const batchSchema = v.object({
  paths,
  destination: destinationSchema,
  options: optionsSchema,
  only: v.optional(paths),
  except: paths,
  action: v.optional(actionSchema),
  dsStore: v.optional(v.boolean()),
  ...cleanChoices,
});
export type Batch = v.InferOutput<typeof batchSchema>;

/** Holds the batch for as long as it runs, so one that is found here at start-up was cut short. */
export function openRunningBatch(): JsonStore<Batch | null> {
  // Version 2 added cleaning and more options, and version 3 other kinds of job. Earlier files are read as they are.
  const format = { version: 3, schema: v.nullable(batchSchema), defaults: null };
  return openJsonStore(join(twoforkHome(), 'queue.json'), format);
}

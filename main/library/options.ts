// Checks a caller's options, since JavaScript callers have no compiler to do so.
import { resolve } from 'node:path';
import * as v from 'valibot';
import { cleanChoices, finderEditSchema, optionsSchema } from '../../shared/ipc/job-schemas';

const { resources, ...entries } = v.partial(optionsSchema).entries;
const { names, onConflict, folderName, salvage } = entries;
const { encoding, unpack, open, prefer, nameFrom, decodeNames, exclude, jobs, allowLoss } = entries;
const flag = v.optional(v.boolean());
const signal = v.optional(v.instance(AbortSignal));
const path = v.pipe(
  v.string(),
  v.nonEmpty('A path is empty'),
  v.transform((relative) => resolve(relative)),
);

const reading = { encoding, unpack, open, prefer, nameFrom, decodeNames, jobs, signal };

export const SCHEMAS = {
  path,
  paths: v.pipe(v.array(path), v.nonEmpty('There is no path')),
  read: v.strictObject({ ...reading, exclude }),
  manifest: v.strictObject({ ...reading, exclude, out: path }),
  extract: v.pipe(
    v.strictObject({
      ...reading,
      fork: v.optional(v.picklist(['data', 'resource'])),
      attribute: v.optional(v.string()),
      entry: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
      resource: v.optional(v.strictObject({ type: v.string(), id: v.number() })),
      out: v.optional(path),
      salvage: flag,
    }),
    v.check(
      ({ fork, attribute, entry, resource }) =>
        [fork, attribute, entry, resource].filter((each) => each !== undefined).length === 1,
      'Give one of fork, attribute, entry and resource',
    ),
  ),
  convert: v.pipe(
    v.strictObject({
      ...entries,
      to: optionsSchema.entries.to,
      driverFrom: v.optional(path),
      out: v.optional(path),
      replace: flag,
      dryRun: flag,
      checksums: flag,
      signal,
    }),
    v.check(({ out, replace }) => out === undefined || !replace, 'Give out or replace, not both'),
  ),
  export: v.strictObject({
    ...reading,
    exclude,
    names,
    onConflict,
    folderName,
    salvage,
    resources,
    out: path,
    dryRun: flag,
  }),
  clean: v.strictObject({
    encoding,
    exclude,
    jobs,
    allowLoss,
    dsStore: flag,
    litter: flag,
    inZips: flag,
    groups: cleanChoices.groups,
    dryRun: flag,
    signal,
  }),
  set: v.strictObject({ ...finderEditSchema.entries, encoding, exclude, jobs, dryRun: flag, signal }),
  undo: v.strictObject({ batch: v.optional(v.string()), signal }),
};

/** Throws a `TypeError`. An option that is undefined is left out, so that its default stands. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  given: unknown,
): v.InferOutput<Schema> {
  const isOptions = typeof given === 'object' && given !== null && !Array.isArray(given);
  const value = isOptions
    ? Object.fromEntries(Object.entries(given).filter(([, each]) => each !== undefined))
    : given;
  const { success, output, issues } = v.safeParse(schema, value);
  if (!success) throw new TypeError(v.summarize(issues));
  return output;
}

import * as v from 'valibot';
import type { FinderEdit, FinderFlag } from '../model/finder-edit';
import { FINDER_FLAGS, LABELS } from '../model/finder-info';
import type { Destination } from '../model/job';
import { isDiskSize } from '../model/disk-size';
import { isJobKind } from '../model/job-kinds';
import { GENERATIONS } from '../model/mac-file';
import {
  CONFLICT_POLICIES,
  type ConvertOptions,
  MOST_JOBS,
  NAME_ENCODINGS,
  NAME_RULES,
  SIDECAR_STYLES,
  FOLDER_NAMES,
  FRUIT_VALUES,
  NAME_CODES,
  NAME_SOURCES,
  PREFERENCES,
  TOO_BIG_POLICIES,
} from '../model/options';
import { USEFUL_GROUP_NAMES } from '../survey/classes';

export const absolutePathSchema = v.pipe(
  v.string(),
  v.maxLength(32_768),
  v.regex(/^(\/|[A-Za-z]:[\\/]|\\\\)[^\0]*$/, 'Expected an absolute path'),
);

export const actionSchema = v.custom<string>(isJobKind, 'Expected a kind of job');

export const optionsSchema = v.object({
  to: v.pipe(v.string(), v.regex(/^[a-z][a-z0-9-]{0,31}$/, 'Expected the id of a format')),
  sidecar: v.picklist(SIDECAR_STYLES),
  names: v.picklist(['auto', ...NAME_RULES]),
  header: v.picklist(GENERATIONS),
  encoding: v.picklist(NAME_ENCODINGS),
  onConflict: v.picklist(CONFLICT_POLICIES),
  ifTooBig: v.picklist(TOO_BIG_POLICIES),
  all: v.boolean(),
  carry: v.boolean(),
  allowLoss: v.boolean(),
  unpack: v.boolean(),
  salvage: v.boolean(),
  prefer: v.optional(v.picklist(PREFERENCES)),
  nameFrom: v.optional(v.picklist(NAME_SOURCES)),
  decodeNames: v.optional(v.picklist(NAME_CODES)),
  open: v.optional(v.boolean()),
  exclude: v.optional(v.array(v.string())),
  guessTypes: v.optional(v.boolean()),
  folderName: v.optional(v.picklist(FOLDER_NAMES)),
  diskSize: v.optional(v.pipe(v.string(), v.check(isDiskSize, 'Expected a size, such as 800k or 40M'))),
  volumeName: v.optional(v.pipe(v.string(), v.maxLength(255))),
  driverFrom: v.optional(absolutePathSchema),
  bag: v.optional(v.boolean()),
  resources: v.optional(v.boolean()),
  jobs: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_JOBS))),
  drop: v.optional(v.array(v.pipe(v.string(), v.nonEmpty()))),
  fruit: v.optional(
    v.object({
      metadata: v.optional(v.picklist(FRUIT_VALUES.metadata)),
      resource: v.optional(v.picklist(FRUIT_VALUES.resource)),
      encoding: v.optional(v.picklist(FRUIT_VALUES.encoding)),
    }),
  ),
}) satisfies v.GenericSchema<ConvertOptions>;

const code = v.optional(v.pipe(v.string(), v.maxLength(16)));

/** `checkEdit` tells whether its codes can be read. */
export const finderEditSchema = v.object({
  type: code,
  creator: code,
  auxType: code,
  flags: v.optional(v.record(v.picklist(Object.keys(FINDER_FLAGS) as FinderFlag[]), v.boolean())),
  label: v.optional(v.picklist(LABELS)),
  guess: v.optional(v.boolean()),
}) satisfies v.GenericSchema<FinderEdit>;

/** What a clean removes besides housekeeping, as a request has it. */
export const cleanChoices = {
  litter: v.optional(v.boolean()),
  inArchives: v.optional(v.boolean()),
  groups: v.optional(v.array(v.picklist(USEFUL_GROUP_NAMES))),
};

export const destinationSchema = v.variant('mode', [
  v.object({ mode: v.literal('beside') }),
  v.object({ mode: v.literal('folder'), path: absolutePathSchema }),
  v.object({ mode: v.literal('replace') }),
]) satisfies v.GenericSchema<Destination>;

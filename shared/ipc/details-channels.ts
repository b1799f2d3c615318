import * as v from 'valibot';
import type { BytePage, FileDescription, Selection } from '../details/description';
import { EDITED_SIDES, type EditOutcome } from '../details/finder-form';
import type { NamePreview } from '../details/name-table';
import type { Preview } from '../details/preview/preview';
import type { Whereabouts } from '../details/whereabouts';
import type { IconImage } from '../formats/icons/icon-image';
import { request } from './channel';
import { absolutePathSchema, finderEditSchema, optionsSchema } from './job-schemas';

const MAX_PAGE_BYTES = 64 * 1024;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const whereabouts = v.object({
  source: v.string(),
  name: v.string(),
  kind: v.picklist(['file', 'folder']),
  files: v.pipe(v.array(absolutePathSchema), v.minLength(1)),
  packed: v.boolean(),
}) satisfies v.GenericSchema<Whereabouts>;
const reading = v.pick(optionsSchema, ['encoding', 'prefer', 'nameFrom', 'decodeNames']);
const file = { where: whereabouts, ...reading.entries };

const selection = v.variant('of', [
  v.object({ of: v.picklist(['dataFork', 'resourceFork']) }),
  v.object({ of: v.picklist(['part', 'header', 'entry', 'resource']), index: count }),
  v.object({ of: v.literal('attribute'), name: v.string() }),
  v.object({ of: v.literal('hole'), part: count, index: count }),
]) satisfies v.GenericSchema<Selection>;

const part = { ...file, selection: v.optional(selection), copy: v.optional(count) };

const namedFile = v.object({
  name: v.string(),
  kind: v.picklist(['file', 'folder', 'link']),
  from: v.optional(v.string(), 'single'),
  fileType: v.optional(v.string()),
  isText: v.optional(v.boolean()),
  resourceBytes: v.optional(count, 0),
});

export const detailsRequests = {
  /** Large forks get their checksums only when `checksums` asks for them. */
  'details:describe': request<FileDescription>()(v.object({ ...file, checksums: v.boolean() })),
  'details:page': request<BytePage>()(
    v.object({ ...file, selection, offset: count, length: v.pipe(count, v.maxValue(MAX_PAGE_BYTES)) }),
  ),
  /** Without a selection, of the whole file. `copy` is an index among its usable copies. */
  'details:preview': request<Preview>()(v.object(part)),
  /** The file's own icon nearest to `size` pixels. Null if it has none, and nothing if no place can be read. */
  'details:own-icon': request<IconImage | null | undefined>()(
    v.object({ places: v.pipe(v.array(whereabouts), v.maxLength(2)), size: count }),
  ),
  /** The file's name on every file system. */
  'details:names': request<NamePreview[]>()(
    v.object({ file: namedFile, siblings: v.array(namedFile), options: optionsSchema }),
  ),
  /** Sets Finder info. */
  'details:edit': request<EditOutcome>()(
    v.object({
      rows: v.array(count),
      side: v.picklist(EDITED_SIDES),
      edit: finderEditSchema,
      ...v.pick(optionsSchema, ['encoding', 'prefer']).entries,
    }),
  ),
  /** Saves the bytes, or a usable `copy`. Asks where, starting from `name`. Gives the path, unless cancelled. */
  'details:save': request<string | undefined>()(v.object({ ...part, name: v.string() })),
};

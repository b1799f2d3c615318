// Entries that are read from beside kept originals come from any disk, and are checked like any other input.
import * as v from 'valibot';
import type { JournalEntry, Step } from '../../commit/journal/entry';

const text = v.string();
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const digits = v.pipe(text, v.regex(/^-?\d+$/));
const pairs = v.array(v.tuple([text, text]));
const saved = v.array(v.object({ name: text, file: text, offset: count, length: count }));
const times = v.object({ accessed: digits, modified: digits });
const status = v.object({ mode: count, uid: count, gid: count, times, attributes: saved });
const ends = { from: text, to: text };
const stamped = { stamp: text, digest: v.optional(text) };

const step = v.variant('op', [
  v.object({ op: v.literal('mkdir'), path: text }),
  v.object({ op: v.literal('rmdir'), path: text, status }),
  v.object({
    op: v.literal('keep'),
    ...ends,
    bytes: count,
    modified: v.optional(v.number()),
    copied: v.optional(status),
  }),
  v.object({ op: v.literal('move'), ...ends }),
  v.object({ op: v.literal('publish'), ...ends, ...stamped }),
  v.object({
    op: v.literal('attributes'),
    path: text,
    before: saved,
    spellings: v.optional(saved),
    written: pairs,
    stamp: text,
  }),
]);

// This fails to compile when a kind of step has no schema, and would be dropped from every description.
true satisfies Step['op'] extends v.InferOutput<typeof step>['op'] ? true : false;

export const entrySchema = v.object({
  key: v.custom<JournalEntry['key']>((key) => typeof key === 'string' && /^\d{1,15}\.\d{1,6}$/.test(key)),
  state: v.picklist(['open', 'done', 'failed', 'undoing', 'undone']),
  source: text,
  steps: v.array(step),
  needs: v.optional(pairs),
  heldIn: v.optional(v.array(v.object({ path: text, ...stamped }))),
  minor: v.optional(v.literal(true)),
});

export const describingRecord = v.object({
  type: v.literal('entries'),
  place: text,
  entries: v.array(entrySchema),
});

// The entries of the journal. Those that are read from beside kept originals come from any disk, and are checked
// like any other input. entry.ts takes its types from here, so that no step can go unchecked.
import * as v from 'valibot';

const text = v.string();
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const digits = v.pipe(text, v.regex(/^-?\d+$/));
const pairs = v.array(v.tuple([text, text]));
const ends = { from: text, to: text };
/** `digest` covers all of a file so large that its stamp has only samples. */
const stamped = { stamp: text, digest: v.optional(text) };

/** Where an attribute's value was saved. A relative `file` lies in the batch's folder. */
export const savedAttribute = v.object({ name: text, file: text, offset: count, length: count });
const saved = v.array(savedAttribute);

/** What a file or folder that has to be made anew gets back. */
export const status = v.object({
  mode: count,
  uid: count,
  gid: count,
  times: v.object({ accessed: digits, modified: digits }),
  attributes: saved,
});

export const step = v.variant('op', [
  v.object({ op: v.literal('mkdir'), path: text }),
  v.object({ op: v.literal('rmdir'), path: text, status }),
  // An original goes to the kept originals: by a rename or, with `copied`, as a copy on the history's disk.
  v.object({
    op: v.literal('keep'),
    ...ends,
    bytes: count,
    modified: v.optional(v.number()),
    copied: v.optional(status),
  }),
  v.object({ op: v.literal('move'), ...ends }),
  // A verified temporary file gets its name.
  v.object({ op: v.literal('publish'), ...ends, ...stamped }),
  v.object({
    op: v.literal('attributes'),
    path: text,
    /** The values that it replaces or removes. */
    before: saved,
    /** The same values as the disk's driver names and stores them, where that differs. */
    spellings: v.optional(saved),
    /** The name and digest of each that it sets. */
    written: pairs,
    stamp: text,
  }),
]);

export const entrySchema = v.object({
  /** Its group's sequence number, and its place in that group. */
  key: v.custom<`${number}.${number}`>((key) => typeof key === 'string' && /^\d{1,15}\.\d{1,6}$/.test(key)),
  state: v.picklist(['open', 'done', 'failed', 'undoing', 'undone']),
  source: text,
  steps: v.array(step),
  /**
   * The paths and stamps of the sources that stay: all of a copy's, and in place a sidecar that other files share.
   * Undo removes an output only while they are as they were.
   */
  needs: v.optional(pairs),
  /** Outputs that were there already, for whose sake the originals go. */
  heldIn: v.optional(v.array(v.object({ path: text, ...stamped }))),
  /** The item is housekeeping, such as an emptied folder, and is not counted. */
  minor: v.optional(v.literal(true)),
});

export const describingRecord = v.object({
  type: v.literal('entries'),
  place: text,
  entries: v.array(entrySchema),
});

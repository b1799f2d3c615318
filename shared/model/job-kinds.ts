// The one table of kinds of job. The engine has each kind's steps under the same id.
import { TwoforkError } from './errors';
import type { Destination, ItemStatus } from './job';
import type { ConvertOptions } from './options';

export interface JobKind {
  /** A request's `action`, and the name of the command. */
  id: string;
  /** In lower case, as in "Could not convert", "converting…" and "3 files converted". */
  words: { verb: string; doing: string; done: string };
  /** As each reads after a count: "3 converted and verified". */
  countWords: Record<ItemStatus, string>;
  /** As each reads on one item's row. */
  rowWords: Record<ItemStatus, string>;
  destinations: readonly Destination['mode'][];
  /** Whether `options.to` means anything to it. */
  takesTarget: boolean;
  /** The options that it takes over from a preset, a rule or the window's bar. Missing when it takes all. */
  sharedOptions?: readonly (keyof ConvertOptions)[];
  /** Its outputs are compared with their sources, so they may be called verified. */
  verifies: boolean;
  /** It writes no output, so the originals that it keeps are the only copies. */
  removesOnly: boolean;
}

export const USUAL_COUNT_WORDS: JobKind['countWords'] = {
  planned: 'to write',
  converted: 'written',
  copied: 'copied',
  unchanged: 'already done',
  skipped: 'skipped',
  failed: 'failed',
  cancelled: 'cancelled',
};

export const USUAL_ROW_WORDS: JobKind['rowWords'] = {
  planned: 'Ready',
  converted: 'Written',
  copied: 'Copied',
  unchanged: 'Already done',
  skipped: 'Skipped',
  failed: 'Failed',
  cancelled: 'Cancelled',
};

const BUILT_IN = {
  convert: {
    words: { verb: 'convert', doing: 'converting', done: 'converted' },
    countWords: { ...USUAL_COUNT_WORDS, converted: 'converted and verified' },
    rowWords: { ...USUAL_ROW_WORDS, converted: 'Verified' },
    destinations: ['beside', 'folder', 'replace'],
    takesTarget: true,
    verifies: true,
    removesOnly: false,
  },
  clean: {
    words: { verb: 'clean', doing: 'cleaning', done: 'cleaned' },
    countWords: { ...USUAL_COUNT_WORDS, planned: 'to remove', converted: 'removed', skipped: 'left' },
    rowWords: { ...USUAL_ROW_WORDS, planned: 'Will go', converted: 'Removed', skipped: 'Stays' },
    destinations: ['replace'],
    takesTarget: false,
    // To a clean, `allowLoss` means "remove useful headers too", which a preset for converting never meant.
    sharedOptions: ['encoding', 'exclude'],
    verifies: false,
    removesOnly: true,
  },
  set: {
    words: { verb: 'set', doing: 'setting', done: 'Finder info set' },
    countWords: {
      ...USUAL_COUNT_WORDS,
      planned: 'to change',
      converted: 'changed and verified',
      unchanged: 'unchanged',
    },
    rowWords: { ...USUAL_ROW_WORDS, converted: 'Changed', unchanged: 'Unchanged' },
    destinations: ['replace'],
    takesTarget: false,
    sharedOptions: ['encoding', 'prefer'],
    verifies: true,
    removesOnly: false,
  },
  export: {
    words: { verb: 'export', doing: 'exporting', done: 'exported' },
    countWords: { ...USUAL_COUNT_WORDS, planned: 'to export', converted: 'exported' },
    rowWords: { ...USUAL_ROW_WORDS, converted: 'Exported' },
    destinations: ['folder'],
    takesTarget: false,
    sharedOptions: [
      'names',
      'onConflict',
      'folderName',
      'resources',
      'salvage',
      'encoding',
      'unpack',
      'open',
      'prefer',
      'nameFrom',
      'decodeNames',
      'exclude',
    ],
    verifies: false,
    removesOnly: false,
  },
} satisfies Record<string, Omit<JobKind, 'id'>>;

export type JobKindId = keyof typeof BUILT_IN;

const kinds = new Map<string, JobKind>(Object.entries(BUILT_IN).map(([id, kind]) => [id, { id, ...kind }]));

export const jobKinds = (): JobKind[] => [...kinds.values()];

export const isJobKind = (id: unknown): id is string => typeof id === 'string' && kinds.has(id);

/** Of a request, a batch or a watch rule. One without an `action` converts. */
export function kindOf({ action = 'convert' }: { action?: string }): JobKind {
  const kind = kinds.get(action);
  if (!kind) throw new TwoforkError('unsupported', `"${action}" is no kind of job.`, 'Update Twofork.');
  return kind;
}

/** Adds a kind for this thread alone, until the function that it returns is called. */
export function registerJobKind(kind: JobKind): () => void {
  kinds.set(kind.id, kind);
  return () => void kinds.delete(kind.id);
}

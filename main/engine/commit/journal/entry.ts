// How the journal describes an item: as the reversible steps of its commit.
import type { InferOutput } from 'valibot';
import type { entrySchema, savedAttribute, status, step } from './schema';
import type { ByteRange } from '../../../../shared/model/bytes';
import type { Times } from '../../../platform/times';

export type SavedAttribute = InferOutput<typeof savedAttribute>;
export type Status = InferOutput<typeof status>;
export type Step = InferOutput<typeof step>;
export type StepOf<Op extends Step['op']> = Extract<Step, { op: Op }>;

export interface JournalEntry extends InferOutput<typeof entrySchema> {
  /** Its files were found in another place, where their modes and times may differ. */
  found?: true;
  /** It was read from a disk that anyone may have written, and must not act outside this folder. */
  within?: string;
}
export type EntryKey = JournalEntry['key'];
export type EntryState = JournalEntry['state'];

/** All that the commit of one item changes. */
export type ItemChanges = Omit<JournalEntry, 'key' | 'state'>;

/** A file that a batch wrote or edited, or counted on. */
export interface StampedFile extends Pick<StepOf<'publish'>, 'stamp' | 'digest'> {
  path: string;
  /** The stamp leaves out the content, which the batch did not write. */
  attributesOnly?: boolean;
}

export type LoadSaved = <Result>(
  saved: SavedAttribute[],
  use: (values: Map<string, ByteRange>) => Result,
) => Result;

export function stepsOf<Op extends Step['op']>({ steps }: ItemChanges, op: Op): StepOf<Op>[] {
  return steps.filter((step): step is StepOf<Op> => step.op === op);
}

export const pathsOf = (step: Step): string[] => ('path' in step ? [step.path] : [step.from, step.to]);

interface Effects {
  /** The path that it makes, removes or edits, which changes the folder around it. */
  touched: string;
  /** What was there before the commit, and is taken away, renamed or edited. */
  subject?: string;
  saved?: SavedAttribute[];
  /** What it leaves written or edited, before any later step moves that. */
  output?: StampedFile;
}

/** What a step touches, so that most of the history need not know the kinds of step. */
export function effectsOf(step: Step): Effects {
  switch (step.op) {
    case 'mkdir':
      return { touched: step.path };
    case 'rmdir':
      return { touched: step.path, subject: step.path, saved: step.status.attributes };
    case 'keep':
      return { touched: step.from, subject: step.from, saved: step.copied?.attributes };
    case 'move':
      return { touched: step.to, subject: step.from };
    case 'publish':
      return { touched: step.to, output: { path: step.to, stamp: step.stamp, digest: step.digest } };
    case 'attributes': {
      const { path, stamp, before, spellings = [] } = step;
      const output = { path, stamp, attributesOnly: true };
      return { touched: path, subject: path, saved: [...before, ...spellings], output };
    }
  }
}

export function savedAttributesOf({ steps }: ItemChanges): SavedAttribute[] {
  return steps.flatMap((step) => effectsOf(step).saved ?? []);
}

export function subjectsOf({ steps }: ItemChanges): string[] {
  return steps.flatMap((step) => effectsOf(step).subject ?? []);
}

export function keptBytesOf(entry: ItemChanges): number {
  let bytes = 0;
  for (const step of entry.steps) if (step.op === 'keep') bytes += step.bytes;
  for (const { length } of savedAttributesOf(entry)) bytes += length;
  return bytes;
}

/** Whether the item's source stayed in place. Any file that such an item keeps is one that its output displaced. */
export function isCopy(entry: ItemChanges): boolean {
  return entry.needs !== undefined && !subjectsOf(entry).includes(entry.source);
}

/** Where a path ends up after the steps from `index` on. */
export function pathAfter(steps: readonly Step[], index: number, path: string): string {
  const move = steps.slice(index).find((step) => step.op === 'move' && step.from === path);
  return move?.op === 'move' ? move.to : path;
}

/** The files that its steps leave written or edited, the main one last. */
export function outputsOf({ steps }: ItemChanges): StampedFile[] {
  return steps.flatMap((step, index) => {
    const { output } = effectsOf(step);
    return output ? { ...output, path: pathAfter(steps, index, output.path) } : [];
  });
}

/** The same entry, with `change` applied to each path in it. */
export function withPaths<Each extends ItemChanges>(entry: Each, change: (path: string) => string): Each {
  const saved = (all: SavedAttribute[]): SavedAttribute[] =>
    all.map((each) => ({ ...each, file: change(each.file) }));
  const status = (own: Status): Status => ({ ...own, attributes: saved(own.attributes) });
  const steps = entry.steps.map((step): Step => {
    switch (step.op) {
      case 'mkdir':
        return { ...step, path: change(step.path) };
      case 'rmdir':
        return { ...step, path: change(step.path), status: status(step.status) };
      case 'keep':
        return {
          ...step,
          from: change(step.from),
          to: change(step.to),
          copied: step.copied && status(step.copied),
        };
      case 'move':
      case 'publish':
        return { ...step, from: change(step.from), to: change(step.to) };
      case 'attributes':
        return {
          ...step,
          path: change(step.path),
          before: saved(step.before),
          spellings: step.spellings && saved(step.spellings),
        };
    }
  });
  return {
    ...entry,
    source: change(entry.source),
    steps,
    within: entry.within && change(entry.within),
    needs: entry.needs?.map(([path, stamp]) => [change(path), stamp]),
    heldIn: entry.heldIn?.map((output) => ({ ...output, path: change(output.path) })),
  };
}

export const JOURNAL_SUFFIX = '.jsonl';
export const SAVED_SUFFIX = '.attributes';

export type JournalRecord =
  /** Temporary files may lie in these folders. */
  | { type: 'staging'; folders: string[] }
  /** The times to give these folders back: `times` after a crash, `before` after an undo. */
  | { type: 'times' | 'before'; folders: [path: string, times: Times][] }
  | { type: 'commit'; sequence: number; entries: ItemChanges[] }
  /** `failed` were taken back; `open` could not be; the rest are finished. */
  | { type: 'done'; sequence: number; failed: number[]; open: number[] }
  /** What recovery or undo made of these entries. */
  | { type: 'settled'; state: EntryState; keys: EntryKey[] }
  /** These stand in for earlier entries with the same keys. Beside kept originals, `place` is where they lay. */
  | { type: 'entries'; entries: JournalEntry[]; place?: string };

/** The journal entry for the item at index `at` of a group, as it is before any step has been taken. */
export function openEntry(entry: ItemChanges, sequence: number, at: number): JournalEntry {
  return { ...entry, key: `${sequence}.${at}`, state: 'open' };
}

export const isUnsettled = ({ state }: JournalEntry): boolean => state === 'open' || state === 'undoing';

/** Whether the entry may still be in effect: it has neither failed nor been undone. */
export const isStanding = ({ state }: JournalEntry): boolean => state !== 'failed' && state !== 'undone';

// How the journal spells a stamp. commit/stamp.ts takes one from a file.
const FOLDER = 'folder:';
const LINK = 'link:';

export const folderStamp = (digest: string): string => FOLDER + digest;

export function linkStamp(target: string): string {
  return LINK + target;
}

/** A folder's stamp has only a digest, and a link's none of these. */
export function partsOfStamp(stamp: string): {
  size?: number;
  modified?: number;
  mode?: number;
  digest?: string;
} {
  if (isLinkStamp(stamp)) return {};
  if (isFolderStamp(stamp)) return { digest: stamp.slice(FOLDER.length) };
  const [size, modified, mode, digest] = stamp.split(':');
  return { size: Number(size), modified: Number(modified), mode: Number(mode), digest };
}

export const isFolderStamp = (stamp: string): boolean => stamp.startsWith(FOLDER);
export const isLinkStamp = (stamp: string): boolean => stamp.startsWith(LINK);

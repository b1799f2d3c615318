// What an export gives, in counts and words.
import { counted } from './text';

export const COPY_KINDS = ['font', 'text', 'picture', 'sound', 'link', 'document'] as const;
export type CopyKind = (typeof COPY_KINDS)[number];
export type CopyCounts = Partial<Record<CopyKind, number>>;

/** Each as it reads after a count of one, and of more. */
const NO_COPY_WORDS = {
  program: ['program'],
  system: ['system file'],
  alias: ['alias', 'aliases'],
  resources: ['file of resources only', 'files of resources only'],
  'lost-fork': ['file that has lost its fork', 'files that have lost their forks'],
  'maybe-lost-fork': ['empty file that may have lost its fork', 'empty files that may have lost their forks'],
  empty: ['empty file'],
} satisfies Record<string, [string, string?]>;

export type NoCopyReason = keyof typeof NO_COPY_WORDS;
export type NoCopyCounts = Partial<Record<NoCopyReason, number>>;

/** `16 fonts, 40 texts, 12 pictures`. */
export function copiesInWords(counts: CopyCounts = {}): string {
  return COPY_KINDS.flatMap((kind) => (counts[kind] ? [counted(counts[kind], kind)] : [])).join(', ');
}

/** `3 programs, 1 alias`. `reasons` picks some of them. */
export function noCopiesInWords(
  counts: NoCopyCounts = {},
  reasons = Object.keys(NO_COPY_WORDS) as readonly NoCopyReason[],
): string {
  return reasons
    .flatMap((reason) => {
      const [one, more]: [string, string?] = NO_COPY_WORDS[reason];
      return counts[reason] ? [counted(counts[reason], one, more)] : [];
    })
    .join(', ');
}

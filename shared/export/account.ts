// What an export gives, in words and counts. This imports no converter, so any module can afford it.
import { counted } from '../model/text';

export const COPY_KINDS = ['font', 'text', 'picture', 'sound', 'link', 'document'] as const;
export type CopyKind = (typeof COPY_KINDS)[number];
export type CopyCounts = Partial<Record<CopyKind, number>>;

export type NoCopyReason =
  'program' | 'system' | 'alias' | 'resources' | 'lost-fork' | 'maybe-lost-fork' | 'empty';

/** `16 fonts, 40 texts, 12 pictures`. */
export function copiesInWords(counts: CopyCounts): string {
  return COPY_KINDS.flatMap((kind) => (counts[kind] ? [counted(counts[kind], kind)] : [])).join(', ');
}

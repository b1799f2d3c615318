import type { Failure } from '../../shared/model/errors';
import type { BatchSummary } from '../../shared/model/history';
import type { ItemResult } from '../../shared/model/job';
import type { WatchSpec } from '../../shared/watch/rule';
import type { RulePreview } from '../../shared/watch/status';
import { statIfReachable } from '../platform/files';
import { mayBeSidecar } from '../stores/sidecar-paths';
import type { Finished, Ledger } from '../watch/rule-ledger';
import { identityOf } from '../watch/stamps';

/** @deprecated Use `Undos`. The record of an item that was converted in place, if the very files it was made from are here again. */
export function restoredRecord(ledger: Ledger, { source }: ItemResult): Finished | undefined {
  const record = ledger.get(source);
  const isBack = record?.inputs.every(({ path, identity }) => {
    const stats = statIfReachable(path);
    return stats && identityOf(stats) === identity;
  });
  return isBack && record?.writtenAt !== undefined ? record : undefined;
}

/** @deprecated Use `Undos`. Whether undo brought a restored record's files back. `batches` are the rule's own, newest first. */
export function wasUndone(
  { writtenAt = 0, inputs, outputs }: Finished,
  batches: readonly BatchSummary[],
): boolean {
  const batch = batches.find(({ startedAt }) => Date.parse(startedAt) <= writtenAt);
  // Once the kept originals are deleted, a new copy of the same file can get the same inode number.
  if (!batch || batch.state === 'cleared') return false;
  if (batch.state === 'undone' || batch.state === 'partly-undone') return true;
  // An undo that is still at work has not marked its batch yet, but has taken this item's outputs away.
  const isInput = (output: string): boolean => inputs.some(({ path }) => path === output);
  return outputs.some(({ path }) => !isInput(path) && !statIfReachable(path));
}

/** @deprecated Use `mayBeSidecar`. */
export const mayBeHeader = mayBeSidecar;

/** @deprecated The thread answers `WatchCalls`. */
export type Task = { kind: 'watch'; spec: WatchSpec; paused: boolean } | { kind: 'preview'; spec: WatchSpec };
/** @deprecated The thread answers `WatchCalls`. */
export type Command = 'pause' | 'resume' | 'retry' | 'stop';
/** @deprecated The thread answers `WatchCalls`. */
export type PreviewReply = { preview: RulePreview } | { failure: Failure };

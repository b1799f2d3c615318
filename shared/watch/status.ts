import type { Failure } from '../model/errors';
import type { ItemResult } from '../model/job';

export const WAIT_REASONS = {
  settling: 'Still arriving',
  open: 'Another program is writing to it',
  incomplete: 'Waiting for the rest of it',
  busy: 'Waiting for another conversion in this folder',
  orphan: 'Waiting for its data file',
} as const;
export type WaitReason = keyof typeof WAIT_REASONS;

/** `present`: the same result was there already. `gone`: it was written, and has since been moved or deleted. */
export const OUTCOMES = ['written', 'present', 'skipped', 'undone', 'gone'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export type Activity = { /** Milliseconds since 1970. */ at: number } & (
  | { kind: 'written'; source: string; outputs: string[]; notices: string[]; outcome: Outcome }
  | { kind: 'note'; text: string }
);

/** A count, with the first few. */
export interface Sample<Item> {
  count: number;
  first: Item[];
}

export interface RuleStatus {
  state: 'off' | 'starting' | 'watching' | 'converting' | 'paused' | 'offline' | 'stopped';
  /** Why it is offline or stopped. */
  reason?: string;
  /** It is offline for want of a disk, which the user may give up. */
  awaitsDisk?: boolean;
  /** Why it polls, when that was not chosen. */
  fallback?: string;
  progress?: { done: number; total: number };
  waiting: Sample<{ path: string; reason: WaitReason }>;
  failed: Sample<{ path: string; failure: Failure }>;
  /** Newest first. */
  activity: Activity[];
}

export function plainStatus(state: RuleStatus['state'], reason?: string): RuleStatus {
  return { state, reason, waiting: { count: 0, first: [] }, failed: { count: 0, first: [] }, activity: [] };
}

export function needsAttention({ state, failed }: RuleStatus): boolean {
  return state === 'offline' || state === 'stopped' || failed.count > 0;
}

/** What a rule would do if it ran now. */
export interface RulePreview {
  /** What it would write, and what would fail. */
  items: Sample<ItemResult>;
  failing: number;
  /** Of `items`, those that would be skipped: their name is taken, or they have no usable copy. */
  skipping?: number;
  /** Items that are finished, or need no work. */
  done: number;
  /** Headers that stay until their data file comes. */
  orphans: number;
}

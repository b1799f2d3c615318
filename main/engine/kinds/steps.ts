// The steps of the kinds of job that go through the planner. run-job.ts lists those that walk a tree themselves.
import { type JobKind, registerJobKind } from '../../../shared/model/job-kinds';
import type { ItemSteps } from './item-steps';

export type { ItemSteps };

/** A conversion has no steps: its output is the Mac file itself. */
export const ITEM_STEPS = {
  convert: async () => undefined,
  export: async () => (await import('../export/steps')).exportSteps,
} satisfies Record<string, () => Promise<ItemSteps | undefined>>;

const loaders = new Map<string, () => Promise<ItemSteps | undefined>>(Object.entries(ITEM_STEPS));

export async function loadItemSteps(action = 'convert'): Promise<ItemSteps | undefined> {
  return loaders.get(action)?.();
}

/** Adds a kind for this thread alone, until the function that it returns is called. */
export function registerKind(kind: JobKind, steps: ItemSteps): () => void {
  const unregister = registerJobKind(kind);
  loaders.set(kind.id, async () => steps);
  return () => {
    unregister();
    loaders.delete(kind.id);
  };
}

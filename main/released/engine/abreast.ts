// What is left of preparing small items side by side. The engine takes them one at a time.
import { openFileLimit } from '../open-file-limit';
import type { Task as LiveTask } from '../../engine/plan/task';

type Task = LiveTask & { small?: boolean };

/** @deprecated */
export const FEW_COMPANIONS = 2;

/** @deprecated */
export const restOfRank: Promise<void> = Promise.resolve();

/** @deprecated */
export function rankWidth(): number {
  return Math.max(1, Math.min(16, Math.floor(openFileLimit() / 128)));
}

/** @deprecated Groups of up to `width` small tasks, and any other alone. */
export function ranksOf(tasks: readonly Task[], width: number): Task[][] {
  const groups: Task[][] = [];
  for (const task of tasks) {
    const last = groups.at(-1);
    if (task.small && last?.[0]?.small && last.length < width) last.push(task);
    else groups.push([task]);
  }
  return groups;
}

import type { Failure } from '../../../shared/model/errors';
import type { Plan } from '../../engine/plan/planner';
import { makeFoldersStepwise, newFoldersOf } from '../../engine/run/new-folders';
import { finishNewFolders } from '../../engine/write/finish-folder';

/** @deprecated Use `makeFoldersStepwise`. */
export function makeFolders(...args: Parameters<typeof makeFoldersStepwise>): Map<string, Failure> {
  const steps = makeFoldersStepwise(...args);
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** @deprecated Use `finishFoldersTogether`. */
export function finishFolders(plan: Plan, currentPath: (path: string) => string): void {
  finishNewFolders(newFoldersOf(plan, currentPath));
}

import { toFailure } from '../engine/failure';
import { broadcast } from './ipc';

const warnings = new Set<string>();

export function currentWarnings(): string[] {
  return [...warnings];
}

/** Shown at the top of the main window until the user dismisses it. */
export function warn(message: string): void {
  warnings.add(message);
  broadcast('app:warnings', currentWarnings());
}

export function warnOfFailure(error: unknown): void {
  const { message, advice } = toFailure(error);
  warn(`${message} ${advice}`);
}

export function dismissWarning(message: string): void {
  warnings.delete(message);
  broadcast('app:warnings', currentWarnings());
}

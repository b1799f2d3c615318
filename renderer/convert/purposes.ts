import type { ListStatus } from '../../shared/ipc/queue-channels';
import type { ConvertOptions, Target } from '../../shared/model/options';
import { type PurposeId, purposeOf, purposes } from '../../shared/purposes/purposes';
import { invoke } from '../common/ipc';

const ON_MAC = navigator.userAgent.includes('Macintosh');

export const PURPOSES = purposes(ON_MAC);

/** Undefined when the format controls have been set to something else. */
export function currentPurpose({ action }: ListStatus, options: ConvertOptions): PurposeId | undefined {
  return purposeOf({ action, options }, ON_MAC);
}

export function choosePurpose(id: PurposeId, to?: Target): Promise<undefined> {
  return invoke('queue:purpose', { id, to });
}

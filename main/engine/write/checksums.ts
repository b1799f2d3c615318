import type { ItemResult } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { OnBlock } from '../../stores/compare';
import { sha256Of } from '../scan/fingerprint';

export function checksumsOf({ dataFork, resourceFork }: MacFile, onBlock: OnBlock): ItemResult['checksums'] {
  return { data: sha256Of(dataFork, onBlock), resource: sha256Of(resourceFork, onBlock) };
}

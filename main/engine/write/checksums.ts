import { createHash } from 'node:crypto';
import { type ByteRange, chunksOf } from '../../../shared/model/bytes';
import type { ItemResult } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { OnBlock } from '../../stores/compare';

export function checksumsOf({ dataFork, resourceFork }: MacFile, onBlock: OnBlock): ItemResult['checksums'] {
  const sha256 = (range: ByteRange): string => {
    const hash = createHash('sha256');
    for (const chunk of chunksOf(range)) {
      hash.update(chunk);
      onBlock(chunk.length);
    }
    return hash.digest('hex');
  };
  return { data: sha256(dataFork), resource: sha256(resourceFork) };
}

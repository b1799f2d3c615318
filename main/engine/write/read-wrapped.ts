import { basename } from 'node:path';
import type { NameEncoding } from '../../../shared/model/options';
import type { ContainerFormat } from '../../stores/containers/container';
import { readStored, type Stored } from '../../stores/read';
import type { Control } from '../control';
import { flatten } from '../scan/item';
import { withReadingBack } from '../scan/list-container';
import { startPosition } from '../scan/scan';
import { containerItems } from '../scan/walk';

/** Opens a wrapper as a scan would. `use` gets nothing unless it holds exactly one whole file. */
export function withWrappedFile<Result>(
  path: string,
  format: ContainerFormat,
  /** `name` is the one that the wrapper will have, which tells how the name in it is encoded. */
  reading: { encoding: NameEncoding; control: Control; name?: string },
  use: (stored: Stored | undefined) => Result,
): Promise<Result> {
  return withReadingBack(reading, async (scan) => {
    const node = { name: reading.name ?? basename(path), kind: 'file' as const, source: path, path };
    const [item, other] = flatten(await containerItems(scan, node, format, startPosition()));
    const stored =
      item && !other && !item.damage?.length
        ? readStored(item.location, { encoding: scan.encoding })
        : undefined;
    try {
      return use(stored);
    } finally {
      stored?.close();
    }
  });
}

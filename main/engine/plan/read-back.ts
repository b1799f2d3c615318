// Reads an output that is a container, through the same scan as any other.
import { basename } from 'node:path';
import type { NameEncoding } from '../../../shared/model/options';
import type { WrittenContainer } from '../../stores/containers/wrapper';
import { readStored, type Stored } from '../../stores/read';
import type { Control } from '../control';
import { flatten, type Item } from '../scan/item';
import { withOutputScan } from '../scan/list-container';
import { startPosition } from '../scan/scan';
import { containerItems } from '../scan/walk';

/** `name` is the one that the file will have, which tells how a wrapper's name is encoded. */
type OutputScan = { encoding: NameEncoding; control: Control; name?: string };

/** The items can be read until `use` ends. */
export function withItemsOf<Result>(
  path: string,
  format: Pick<WrittenContainer, 'id'>,
  reading: OutputScan,
  use: (items: Item[]) => Result | Promise<Result>,
): Promise<Result> {
  return withOutputScan(reading, async (scan) => {
    const node = { name: reading.name ?? basename(path), kind: 'file' as const, source: path, path };
    return use(await containerItems(scan, node, format, startPosition()));
  });
}

/** `use` gets nothing unless the wrapper holds exactly one whole file. */
export function withWrappedFile<Result>(
  path: string,
  format: WrittenContainer,
  reading: OutputScan,
  use: (stored: Stored | undefined) => Result,
): Promise<Result> {
  return withItemsOf(path, format, reading, (items) => {
    const [item, other] = flatten(items);
    const isOneFile = item && !other && !item.damage?.length;
    const stored = isOneFile ? readStored(item.location, { encoding: reading.encoding }) : undefined;
    try {
      return use(stored);
    } finally {
      stored?.close();
    }
  });
}

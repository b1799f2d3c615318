import type { NameEncoding } from '../../../shared/model/options';
import type { ContainerFormat } from '../../stores/containers/container';
import { readStored, type Stored } from '../../stores/read';
import type { Control } from '../control';
import { flatten } from '../scan/item';
import { type Scan, startPosition } from '../scan/scan';
import { containerItems } from '../scan/walk';
import { removeTree } from '../spool';

/** Opens a wrapper as a scan would. `use` gets nothing unless it holds exactly one whole file. */
export async function withWrappedFile<Result>(
  path: string,
  format: ContainerFormat,
  { encoding, control }: { encoding: NameEncoding; control: Control },
  use: (stored: Stored | undefined) => Result,
): Promise<Result> {
  const scan: Scan = { encoding, control, unpack: false, avoid: new Set(), onFound: () => {}, spools: [] };
  let stored: Stored | undefined;
  try {
    const node = { name: '', kind: 'file' as const, source: path, path };
    const [item, other] = flatten(await containerItems(scan, node, format, startPosition()));
    if (item && !other && !item.damage?.length) stored = readStored(item.location, { encoding });
    return use(stored);
  } finally {
    stored?.close();
    scan.spools.forEach(removeTree);
  }
}

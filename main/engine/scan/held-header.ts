import { basename, dirname } from 'node:path';
import type { NameEncoding } from '../../../shared/model/options';
import { readStored, type Stored } from '../../stores/read';
import { headerConventions, headerReadings, isFolderNamed } from '../../stores/sidecar-paths';
import type { Location } from '../../stores/store';

/**
 * A conversion takes a stale header, or a link's, for a plain file. This reads it as the file that it describes,
 * by the convention that its name and place suggest. The caller closes it.
 */
export function readHeldHeader(
  { path = '', member, name }: Location,
  encoding: NameEncoding = 'auto',
): Stored {
  const parent = basename(dirname(path));
  const conventions = [
    ...headerConventions().filter(({ folder }) => folder && isFolderNamed(folder, parent)),
    ...headerConventions().filter(({ folder }) => !folder),
  ];
  const [{ style, dataName } = { style: 'none', dataName: name }] = headerReadings(name, conventions);
  return readStored({ kind: 'file', name: dataName, headers: [{ path, member, style }] }, { encoding });
}

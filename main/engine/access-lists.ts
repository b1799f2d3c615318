// On macOS a header's access control list becomes the file's, and the file's goes into a header, as with
// copyfile(3). A list can forbid its own file's renaming, so it is set last. The carrier holds it in any case.
import {
  ACCESS_LIST_ATTRIBUTE as NAME,
  ownEntriesOf,
  PLAIN_HEADING,
} from '../../shared/formats/apple-file/access-list';
import type { Notice } from '../../shared/model/job';
import type { MacFile } from '../../shared/model/mac-file';
import type { ConvertOptions } from '../../shared/model/options';
import { platform } from '../platform/current';
import { whileUnlocked } from '../platform/locks';
import { formatOf } from '../stores/formats';
import { keepLoser } from '../stores/merge';
import type { Stored } from '../stores/read';
import { type ItemChanges, stepsOf } from './commit/journal/entry';
import { digestOfList, listAt } from './commit/steps';
import { toFailure } from './failure';

const isNative = (target: string): boolean => formatOf(target)?.hostInfo === 'read-write';
/** A plain file stays plain, and an AppleSingle file's list is not that of the file inside. */
function ownListOf({ parts: [main] }: Stored, { plain }: MacFile): string | undefined {
  return plain || main?.role !== 'data' ? undefined : main.accessList;
}

/** With the list that is in force on it among its attributes. */
export function withAccessList(stored: Stored, file: MacFile): MacFile {
  const own = ownListOf(stored, file);
  if (own === undefined) return file;
  const carried = file.attributes.get(NAME);
  if (carried && ownEntriesOf(Buffer.from(carried).toString()) === ownEntriesOf(own)) return file;
  const result = { ...file, attributes: new Map(file.attributes).set(NAME, Buffer.from(`${own}\0`)) };
  if (carried) keepLoser(result, NAME, carried);
  return result;
}

/** The same, as a conversion wants it. A native file that stays on its volume has no need to carry its list. */
export function takeAccessList(
  stored: Stored,
  file: MacFile,
  { to, carry, drop }: ConvertOptions,
  isCopied: boolean,
): MacFile {
  const [main] = stored.parts;
  if (!main || ownListOf(stored, file) === undefined || drop?.includes(NAME)) return file;
  // So that no notice calls it left behind.
  main.privileged = undefined;
  return isNative(to) && !(isCopied && carry) ? file : withAccessList(stored, file);
}

/** What sets the list on a native output once that is in place. It notes in `entry` what undo has to take off. */
export function accessListWriter(
  { source, file }: { source: Stored; file: MacFile },
  { to, drop }: ConvertOptions,
  path: string,
  entry: ItemChanges,
): (() => Notice[]) | undefined {
  const { accessLists } = platform();
  if (!accessLists || !isNative(to) || drop?.includes(NAME)) return undefined;
  const own = ownListOf(source, file);
  const text = own ?? Buffer.from(file.attributes.get(NAME) ?? PLAIN_HEADING).toString();
  if (ownEntriesOf(text) === '') return undefined;
  const notInForce = (reason: string): Notice[] => {
    const kept = file.attributes.has(NAME) ? 'is carried with it' : 'stays with the original';
    return [{ code: 'note', message: `Its access control list is not in force, and ${kept}. ${reason}` }];
  };

  const [adoption] = stepsOf(entry, 'attributes');
  const present = adoption && listAt(adoption.path);
  if (present !== undefined)
    return () =>
      ownEntriesOf(present) === ownEntriesOf(text) ? [] : notInForce('Another is there already.');
  adoption?.written.push([NAME, digestOfList(text)]);
  return () => {
    try {
      whileUnlocked(path, () => accessLists.write(path, text));
      return [];
    } catch (error) {
      return notInForce(toFailure(error).message);
    }
  };
}

// An access control list is no attribute, but the journal lists one among the attributes that a step wrote.
import {
  ACCESS_LIST_ATTRIBUTE as NAME,
  ownEntriesOf,
  PLAIN_HEADING,
} from '../../../shared/formats/apple-file/access-list';
import { rangeOf } from '../../../shared/model/bytes';
import { platform } from '../../platform/current';
import { withOpenFile } from '../../platform/files';
import { whileUnlocked } from '../../platform/locks';
import type { StepOf } from './journal/entry';
import { digestOfValue } from './stamp';

export const digestOfList = (text: string): string => digestOfValue(rangeOf(Buffer.from(ownEntriesOf(text))));

export function listAt(path: string): string | undefined {
  return withOpenFile(path, (file) => (platform().readAttributes(file), file.accessList));
}

/** Takes off the list that a conversion gave to a file which was already there, unless it has been edited. */
export function withdrawAccessList({ path, written }: StepOf<'attributes'>): void {
  const { accessLists } = platform();
  const digest = accessLists && new Map(written).get(NAME);
  if (digest && digest === digestOfList(listAt(path) ?? PLAIN_HEADING))
    whileUnlocked(path, () => accessLists.write(path, PLAIN_HEADING));
}

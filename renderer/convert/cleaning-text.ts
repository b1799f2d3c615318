import { type CleanTally, removedInWords } from '../../shared/survey/cleaning';

/** `2 hidden ._ files and 1 emptied folder`. Empty when nothing goes. */
export function removedThings(removed: CleanTally['removed']): string {
  return removedInWords(removed, 'hidden ._ file');
}

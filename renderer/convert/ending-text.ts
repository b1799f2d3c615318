import { capitalised } from '../../shared/details/wording';
import type { Ending } from '../../shared/ipc/queue-channels';
import { copiesInWords, noCopiesInWords } from '../../shared/model/copy-counts';
import type { JobKind } from '../../shared/model/job-kinds';
import { counted, formatSize, printable } from '../../shared/model/text';
import { filesAndFolders } from '../../shared/purposes/outcome-text';
import type { CleanTally } from '../../shared/survey/cleaning';
import { titleOf } from '../common/formats';
import { removedThings } from './cleaning-text';

function cleaned(removed: CleanTally['removed']): string {
  const things = removedThings(removed);
  return things ? `Removed ${things}, which freed ${formatSize(removed.bytes)}.` : 'Nothing was removed.';
}

function written({ tally, to }: Ending, { words, takesTarget, verifies }: JobKind): string {
  const { written, withNotice, counts } = tally;
  const { macFiles } = written;
  const all = filesAndFolders(written);
  if (!all)
    return counts.unchanged > 0 && counts.failed === 0
      ? `Nothing needed ${words.doing}.`
      : `Nothing was ${words.done}.`;
  if (!takesTarget) {
    const without = noCopiesInWords(tally.noCopy);
    return `${capitalised(words.done)} ${copiesInWords(tally.copies) || all}.${without && ` No copy of ${without}.`}`;
  }
  if (macFiles === 0) return counts.converted > 0 ? `Wrote ${all} as ${titleOf(to)}.` : `Copied ${all}.`;
  // A salvaged file is not the whole file, and what was not read was not compared.
  const isVerified = verifies && !withNotice.salvaged && !withNotice.unread;
  const verified = isVerified ? `, and verified ${macFiles === 1 ? 'it' : 'each'}` : '';
  const others = filesAndFolders({ ...written, files: written.files - macFiles }).replace(
    /file|item/,
    'other $&',
  );
  return `${capitalised(words.done)} ${counted(macFiles, 'Mac file')} to ${titleOf(to)}${verified}.${others && ` ${others} came along.`}`;
}

export function whatWasDone(ending: Ending, kind: JobKind): string {
  return `${ending.cancelled ? 'Cancelled. ' : ''}${ending.removed ? cleaned(ending.removed) : written(ending, kind)}`;
}

export function whereItIs({ removed, isInPlace, bag }: Ending, place: string): string {
  if (bag) return `The bag, with ${counted(bag.files, 'file')} and their checksums: ${printable(place)}`;
  const label = removed ? 'In' : isInPlace ? 'The result, in place:' : 'The result:';
  return `${label} ${printable(place)}`;
}

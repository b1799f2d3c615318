import { capitalised } from '../../shared/details/wording';
import type { ListStatus, Remedy } from '../../shared/ipc/queue-channels';
import { copiesInWords, noCopiesInWords } from '../../shared/model/copy-counts';
import { kindOf } from '../../shared/model/job-kinds';
import type { ConvertOptions, Target } from '../../shared/model/options';
import { counted, formatSize, printable } from '../../shared/model/text';
import type { NextStep } from '../../shared/purposes/next-step';
import { filesAndFolders } from '../../shared/purposes/outcome-text';
import { surveySentence } from '../../shared/survey/advice';
import { titleOf } from '../common/formats';
import { formatCount, withoutFlags } from '../common/wording';
import { removedThings } from '../convert/cleaning-text';

function cleaningSentence({ counts, phase, cleanTally }: ListStatus): string {
  if (counts.all === 0) return phase === 'planning' ? 'Looking for ._ files…' : 'There are no ._ files here.';
  const things = removedThings(cleanTally.removed);
  const going = counts.waiting > 0 ? `${things} can go.` : `Removed ${things}.`;
  const staying =
    counts.skipped > 0 ? ` ${counted(counts.skipped, 'stays', 'stay')}; select one to see why.` : '';
  return `${things ? going : 'Nothing can go.'}${staying} The files that they belong to are not touched.`;
}

export function overviewSentence(status: ListStatus, excluded: string[] | undefined): string {
  if (status.planFailure) return '';
  if (status.cleaning) return cleaningSentence(status);
  const { files, unread, macFiles } = status.survey;
  if (macFiles === 0 && unread > 0 && unread === files) return 'There may be Mac files inside.';
  const isWaiting = status.phase === 'planning' && macFiles === 0;
  return isWaiting ? 'Looking for Mac files…' : surveySentence({ ...status.survey, excluded });
}

/** What running the list would do. It accounts for every Mac file, so that its count agrees with the list's. */
export function planSentence(status: ListStatus, plan: NextStep['plan'], to: Target): string {
  const {
    planned: { found, written, copies, noCopy },
    figures,
    cleanTally,
  } = status;
  const { words, removesOnly, takesTarget } = kindOf(status);
  if (removesOnly) return `This frees ${formatSize(cleanTally.removed.bytes)}, and can be undone.`;
  if (plan === 'done-before') return `${capitalised(words.done)} before: the results are already there.`;
  if (!takesTarget) {
    const [made, without] = [copiesInWords(copies), noCopiesInWords(noCopy)];
    return [
      made && `You get ${made}.`,
      without && `No copy of ${without}.`,
      (noCopy?.program || noCopy?.system) && 'Programs and system files need an emulator.',
    ]
      .filter(Boolean)
      .join(' ');
  }
  if (found.macFiles === 0) return `${filesAndFolders(written)} will be written.`;
  if (plan === 'same-form')
    return `${found.macFiles === 1 ? 'It is' : 'These are'} already in ${titleOf(to)} form, so converting would ${written.files > 0 ? 'only make a copy' : 'change nothing'}.`;
  const rest = found.macFiles - written.macFiles;
  const share = rest > 0 ? `${formatCount(written.macFiles)} of ` : '';
  return [
    `${share}${counted(found.macFiles, 'Mac file')} will be ${words.done} to ${titleOf(to)}.`,
    figures.inTargetForm > 0 && `${counted(figures.inTargetForm, 'has', 'have')} that form already.`,
    figures.doneBefore > 0 &&
      `${counted(figures.doneBefore, 'file was', 'files were')} ${words.done} before.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function remedyText({ options, count, name, message }: Remedy): string {
  if (options.decodeNames) return 'Some names here hold codes for types, forks or other characters.';
  if (options.exclude)
    return `${count === 1 ? 'A repository’s history' : `${count} repositories’ histories`}, in ${name}, would be copied too.`;
  if (!options.open && !options.unpack) return withoutFlags(message);
  return count === 1
    ? `“${printable(name)}” holds files of its own.`
    : `${counted(count, 'archive')} or disk images hold files of their own.`;
}

export function remedyButton(
  { open, unpack, decodeNames, nameFrom, exclude }: Partial<ConvertOptions>,
  count = 1,
): string {
  if (open || unpack) return count === 1 ? 'Open it' : 'Open them';
  if (decodeNames) return 'Decode them';
  if (exclude) return 'Leave it out';
  return nameFrom ? 'Use names on disk' : 'Do that';
}

/** What the remedies that were taken do. */
export function describeExtras({
  open,
  unpack,
  decodeNames,
  nameFrom,
  exclude,
}: Partial<ConvertOptions>): string {
  const parts = [
    open ? 'Disk images and archives are opened.' : unpack && 'Archives inside folders are opened.',
    decodeNames && 'Codes in names are decoded.',
    nameFrom && 'Files keep their names on disk.',
    exclude && `${exclude.join(' and ')} is left out.`,
  ];
  return parts.filter(Boolean).join(' ') || 'This list has options of its own.';
}

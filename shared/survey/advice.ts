// A survey in plain words, the same in the terminal and in the window.
import { copiesInWords } from '../model/copy-counts';
import { counted, formatSize, printable } from '../model/text';
import type { FormatSummary } from '../model/format-summary';
import { type Survey, unopenedCount } from './tally';

/** `open`: look inside containers. `salvage`: save what is readable. The others are the window's purposes. */
export type SuggestedAction = 'share' | 'export' | 'emulator' | 'archive' | 'clean' | 'open' | 'salvage';

export interface Suggestion {
  action: SuggestedAction;
  why: string;
  /** It is no reason to give up a conversion that has work to do. */
  isMinor?: boolean;
}

const agreeing = (count: number, one: string, many: string): string => (count === 1 ? one : many);

/** `1,204 of them`, or `It` and `All of them` where the count says nothing new. */
function share(count: number, total: number): string {
  if (count < total) return counted(count, 'of them', 'of them');
  return total === 1 ? 'It' : 'All of them';
}

function worthSentence({ macFiles, worth }: Survey): string {
  const { essential, useful } = worth;
  if (essential > 0) return `${share(essential, macFiles)} would be ruined without it.`;
  if (useful === 0) return 'It is only what systems note for themselves, and nobody would miss it.';
  const has = agreeing(useful, 'has', 'have');
  return `${share(useful, macFiles)} ${has} details worth keeping, such as types, icons or tags.`;
}

/** Where more Mac metadata may lie. Empty only when the survey looked everywhere. */
function blindSpots(survey: Survey): string[] {
  const { damaged, unread, failed, links, macFiles } = survey;
  const archives = unopenedCount(survey);
  return [
    damaged > 0 && `${counted(damaged, 'is', 'are')} damaged.`,
    unread + failed > 0 && `${counted(unread + failed, 'item')} may hold more that was not read.`,
    archives > 0 && `${counted(archives, 'archive was', 'archives were')} not looked into.`,
    survey.excluded !== undefined &&
      `Whatever matches ${printable(survey.excluded.join(' or '))} was left out.`,
    // Most trees have links, which matter only to a claim that there is nothing.
    macFiles === 0 &&
      links > 0 &&
      `${counted(links, 'symbolic link was', 'symbolic links were')} not followed.`,
  ].filter((sentence) => sentence !== false);
}

/** A few short sentences for a person who has never heard of a fork. */
export function surveySentence(survey: Survey): string {
  const { files, macFiles, plainFiles } = survey;
  const unseen = blindSpots(survey);
  if (files + macFiles + unseen.length === 0) return 'There are no files here.';
  const among = plainFiles > 0 ? `Beside ${counted(plainFiles, 'ordinary file')}, ` : '';
  const found =
    macFiles > 0
      ? [`${among}${counted(macFiles, 'item has', 'items have')} Mac metadata.`, worthSentence(survey)]
      : [`No Mac metadata was ${unseen.length > 0 ? 'read' : 'found'} in ${counted(files, 'file')}.`];
  return [...found, ...unseen].join(' ');
}

function archiveSuggestion({ headers, worth, forms }: Survey): Suggestion | undefined {
  const inSidecars = headers.essential.files + headers.useful.files > 0;
  if (!inSidecars && !(forms.native && worth.essential + worth.useful > 0)) return undefined;
  const why =
    'A careless copy loses such metadata. Packed, each file stays whole, but Report.pdf becomes Report.pdf.as, which opens only once it is converted back.';
  // Any conversion keeps the files as safe as an archive would.
  return { action: 'archive', why, isMinor: true };
}

const unusableCount = ({ unusable }: Survey): number =>
  Object.values(unusable).reduce((sum, count) => sum + count, 0);

function exportSuggestion(survey: Survey): Suggestion | undefined {
  const count = unusableCount(survey);
  if (count === 0) return undefined;
  const why = `Today’s programs do not open ${copiesInWords(survey.unusable)} here. ${agreeing(count, 'It', 'Each')} can get a copy that they do.`;
  return { action: 'export', why, isMinor: count * 2 < survey.worth.essential + survey.worth.useful };
}

function emulatorSuggestion({ software, worth }: Survey): Suggestion | undefined {
  if (software * 2 <= worth.essential + worth.useful) return undefined;
  const why = `${counted(software, 'is a program or a system file', 'are programs or system files')}, which only an old Mac or an emulator runs.`;
  return { action: 'emulator', why };
}

/** These two serve today's Macs as they are. */
const CURRENT_SERVERS = ['samba', 'synology'];

function shareSuggestion(
  { forms, macFiles }: Survey,
  formats: readonly FormatSummary[],
): Suggestion | undefined {
  const servers = formats.filter(
    ({ id, family }) => family === 'server' && forms[id] && !CURRENT_SERVERS.includes(id),
  );
  const files = servers.reduce((sum, { id }) => sum + (forms[id] ?? 0), 0);
  if (files <= macFiles / 2) return undefined;
  const why = `This was a ${servers[0]?.title} share. Converted for Samba, it can be served to today’s Macs with everything in place.`;
  return { action: 'share', why };
}

function cleanSuggestion({ headers }: Survey): Suggestion | undefined {
  const { files, bytes } = headers.housekeeping;
  if (files === 0) return undefined;
  const hold = counted(files, 'header holds', 'headers hold');
  const why = `${hold} nothing of worth and ${agreeing(files, 'takes', 'take')} ${formatSize(bytes)}.`;
  return { action: 'clean', why };
}

function openSuggestion({ closed }: Survey): Suggestion | undefined {
  if (closed === 0) return undefined;
  const why = `${counted(closed, 'file is an archive or a disk image', 'files are archives or disk images')}, and may hold Mac files.`;
  return { action: 'open', why };
}

function salvageSuggestion({ salvageable: damaged }: Survey): Suggestion | undefined {
  if (damaged === 0) return undefined;
  const why = `${counted(damaged, 'file is', 'files are')} damaged. What is readable can be saved to a copy.`;
  return { action: 'salvage', why };
}

/** The most fitting first. Empty when there is nothing to do. */
export function suggestions(survey: Survey, formats: readonly FormatSummary[] = []): Suggestion[] {
  const { essential, useful, housekeeping } = survey.worth;
  const [archive, clean] = [archiveSuggestion(survey), cleanSuggestion(survey)];
  // Where no file needs its metadata, clutter is the trouble that people notice.
  const isCluttered =
    (essential === 0 && housekeeping >= unusableCount(survey)) || housekeeping > essential + useful;
  const copies = exportSuggestion(survey);
  const keeping =
    copies && !copies.isMinor ? [copies, archive] : [emulatorSuggestion(survey), archive, copies];
  const first = [
    shareSuggestion(survey, formats),
    ...(isCluttered ? [clean, ...keeping] : [...keeping, clean]),
  ];
  return [...first, openSuggestion(survey), salvageSuggestion(survey)].filter((each) => each !== undefined);
}

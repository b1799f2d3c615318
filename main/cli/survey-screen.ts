// A survey as one screen of text.
import { counted, formatSize, printable } from '../../shared/model/text';
import { type SuggestedAction, suggestions, surveySentence } from '../../shared/survey/advice';
import { WORTH_MEANINGS, WORTH_TITLES, WORTHS } from '../../shared/survey/classes';
import { commonestFirst, type Survey } from '../../shared/survey/tally';
import type { ReadSettings } from '../engine/scan/scan';
import { formatSummaries, titleOf } from '../stores/formats';
import { shellWords, shownPath } from './output';

const KINDS_SHOWN = 6;
const UNREAD_SHOWN = 3;
const FORKS_SHOWN = 3;
const WIDTH = 80;
const LABEL_WIDTH = 9;

const figure = (count: number): string => counted(count, '', '').trimEnd();

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : ['', title, ...lines.map((line) => `  ${line}`)];
}

/** Joins the parts into lines, which break only between two of them. */
function wrapped(parts: string[], joint: string, width = WIDTH): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const last = lines.pop();
    if (last === undefined) lines.push(part);
    else if (last.length + joint.length + part.length < width) lines.push(last + joint + part);
    else lines.push(last + joint.trimEnd(), part);
  }
  return lines;
}

function labelled(label: string, parts: string[]): string[] {
  const lines = wrapped(parts, ', ', WIDTH - LABEL_WIDTH - 2);
  return lines.map((line, at) => (at === 0 ? label : '').padEnd(LABEL_WIDTH) + line);
}

function worthLines({ worth, macFiles }: Survey): string[] {
  const width = figure(macFiles).length;
  return WORTHS.map(
    (each) =>
      `${figure(worth[each]).padStart(width)}  ${WORTH_TITLES[each].padEnd(14)}${WORTH_MEANINGS[each]}`,
  );
}

function factLines({ forms, kinds, headers, orphans }: Survey): string[] {
  const byKind = commonestFirst(kinds);
  const otherKinds = byKind.slice(KINDS_SHOWN).reduce((sum, [, count]) => sum + count, 0);
  const room = WORTHS.reduce((sum, worth) => sum + headers[worth].bytes, 0);
  return [
    ...labelled(
      'Forms',
      commonestFirst(forms).map(([form, count]) => `${figure(count)} ${titleOf(form)}`),
    ),
    ...labelled('Kinds', [
      ...byKind.slice(0, KINDS_SHOWN).map(([kind, count]) => `${figure(count)} ${kind}`),
      ...(otherKinds > 0 ? [`${figure(otherKinds)} of other kinds`] : []),
    ]),
    ...labelled(
      'Headers',
      room === 0
        ? []
        : [
            `${formatSize(room)} on disk`,
            `${formatSize(headers.housekeeping.bytes)} of it housekeeping`,
            `${counted(orphans, 'orphan')} (with no data file)`,
          ],
    ),
  ];
}

function problemLines({ damaged, failed, unread, unreadForms }: Survey): string[] {
  const forms = commonestFirst(unreadForms).slice(0, UNREAD_SHOWN);
  return [
    ...(damaged > 0 ? [`${figure(damaged)} damaged (--list damaged)`] : []),
    ...(failed > 0 ? [`${figure(failed)} could not be read (--list failed)`] : []),
    ...(unread > 0 ? [`${figure(unread)} with Mac metadata that is left unread (--list unread)`] : []),
    ...forms.map(([message, count]) => `  ${figure(count)} × ${printable(message)}`),
  ];
}

function unopenedLines({ unopened }: Survey): string[] {
  const kinds = commonestFirst(unopened).map(([kind, count]) => `${figure(count)} ${kind}`);
  return kinds.length > 0 ? wrapped([...kinds.slice(0, -1), `${kinds.at(-1)} (--list unopened)`], ', ') : [];
}

function forkLines({ largestForks }: Survey): string[] {
  return largestForks
    .slice(0, FORKS_SHOWN)
    .map(
      ({ source, resourceBytes, kindDescription }) =>
        `${formatSize(resourceBytes).padStart(7)}  ${shownPath(source)} (${kindDescription})`,
    );
}

const excludeFlags = (patterns: string[] = []): string[] =>
  patterns.map((each) => `--exclude ${shellWords([each])}`);

/** The options that the survey was given, without which the next command would see other files. */
function flagsOf({ encoding, unpack, open, prefer, nameFrom, decodeNames, exclude }: ReadSettings): string[] {
  const values = {
    encoding: encoding === 'auto' ? undefined : encoding,
    prefer,
    'name-from': nameFrom,
    'decode-names': decodeNames,
  };
  return [
    ...Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag} ${value}`)),
    ...excludeFlags(exclude),
    ...(open ? ['--open'] : unpack ? ['--unpack'] : []),
  ];
}

const COMMANDS: Record<SuggestedAction, (paths: string, options: ReadSettings) => string[]> = {
  share: (paths, options) => ['convert', paths, '--to samba', ...flagsOf(options)],
  export: (paths, options) => ['export', paths, '--out Copies', ...flagsOf(options)],
  emulator: (paths, options) => ['convert', paths, '--to hfs --guess-types', ...flagsOf(options)],
  archive: (paths, options) => ['convert', paths, '--to single', ...flagsOf(options)],
  clean: (paths, { exclude }) => ['clean', paths, '--dry-run', ...excludeFlags(exclude)],
  open: (paths, options) => ['survey', paths, ...flagsOf({ ...options, open: true })],
  salvage: (paths, options) => [
    'convert',
    paths,
    '--to single --salvage --out Salvaged',
    ...flagsOf(options),
  ],
};

function nextLines(survey: Survey, paths: readonly string[], options: ReadSettings): string[] {
  return suggestions(survey, formatSummaries()).flatMap(({ action, why }) => [
    `twofork ${COMMANDS[action](shellWords(paths), options).join(' ')}`,
    `  ${why}`,
  ]);
}

export function surveyScreen(survey: Survey, paths: readonly string[], options: ReadSettings): string[] {
  const figures = survey.macFiles > 0 ? ['', ...worthLines(survey), '', ...factLines(survey)] : [];
  return [
    ...wrapped(surveySentence(survey).split(' '), ' '),
    ...figures.map((line) => `  ${line}`.trimEnd()),
    ...section('Needs attention', problemLines(survey)),
    ...section('Archives not looked into', unopenedLines(survey)),
    ...section('Largest resource forks', forkLines(survey)),
    ...section('Worth running next', nextLines(survey, paths, options)),
  ];
}

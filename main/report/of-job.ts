// The report of a job of any kind in job-kinds.ts, for the command line and the window alike.
import { basename } from 'node:path';
import { capitalised } from '../../shared/details/wording';
import { isCleanResult } from '../../shared/ipc/queue-rows';
import type { ItemResult, JobRequest, JobSummary } from '../../shared/model/job';
import { type JobKind, kindOf } from '../../shared/model/job-kinds';
import { addToTally, emptyTally, isWritten } from '../../shared/model/job-tally';
import { changesInWords, countsInWords, exportInWords } from '../../shared/model/tally-words';
import { counted, formatSize } from '../../shared/model/text';
import { surveySentence } from '../../shared/survey/advice';
import {
  addToCleanTally,
  emptyCleanTally,
  groupsInWords,
  pathsRemoved,
  removalSentence,
  staysInWords,
} from '../../shared/survey/cleaning';
import { listed } from '../../shared/survey/listed';
import { addToSurvey, emptySurvey } from '../../shared/survey/tally';
import { titleOf } from '../stores/formats';
import type { Overview, ReportContent, Row } from './content';
import {
  chartsOf,
  FACT_COLUMNS,
  FACT_HEADINGS,
  factCells,
  NOTICE_CONCERNS,
  noticeConcerns,
  notesOf,
  pathsInWords,
  REMARK_COLUMNS,
  shortener,
} from './found';

/** The window's list can hold the results of several runs, so it knows less of the request than a command does. */
export type ReportedJob = Pick<JobRequest, 'action' | 'paths'> &
  Partial<Pick<JobRequest, 'destination' | 'options' | 'dryRun'>>;

const CONCERNS = {
  failed: 'Failed',
  cancelled: 'Cancelled',
  skipped: 'Skipped',
  unseen: 'With metadata that the server’s clients will not see',
  lostFork: 'With no fork where one belongs',
  damaged: 'Damaged',
};
const OUTPUTS_NAMED = 4;

function concernsOf(item: ItemResult): string[] {
  const { status, notices, noCopy } = item;
  // That a header stays, or that a program has no usable copy, is the job working as it should.
  const isExpected = noCopy !== undefined || isCleanResult(item);
  return [
    status === 'failed' && CONCERNS.failed,
    status === 'cancelled' && CONCERNS.cancelled,
    status === 'skipped' && !isExpected && CONCERNS.skipped,
    notices.some(({ unseen }) => unseen) && CONCERNS.unseen,
    noCopy?.endsWith('lost-fork') === true && CONCERNS.lostFork,
    isCleanResult(item) && item.stays === 'damaged' && CONCERNS.damaged,
    // An item that was refused has lost nothing.
    ...noticeConcerns(item).filter((concern) => status !== 'failed' || concern !== NOTICE_CONCERNS.loss),
  ].filter((concern) => concern !== false);
}

function columnsOf(kind: JobKind): ReportContent<ItemResult>['columns'] {
  return {
    name: (item) => (isCleanResult(item) ? basename(item.inputs[0] ?? item.source) : item.name),
    // A conversion's statuses are those of --json. They would misdescribe any other kind of job.
    status: (item) => {
      if (kind.takesTarget) return item.status;
      const isThinned = isCleanResult(item) && item.what === 'archive' && isWritten(item.status);
      return kind.countWords[item.status] + (isThinned ? ' from inside' : '');
    },
    kind: (item) => item.kind,
    from: (item) => item.from,
    to: (item) => (kind.takesTarget ? item.to : undefined),
    source: (item) => item.source,
    output: (item) => item.outputs[0],
    other_outputs: (item) => item.outputs.slice(1).join(' | '),
    ...FACT_COLUMNS,
    data_sha256: (item) => item.checksums?.data,
    resource_sha256: (item) => item.checksums?.resource,
    ...REMARK_COLUMNS,
    inputs: (item) => (isCleanResult(item) ? pathsRemoved(item) : item.inputs).join(' | '),
  };
}

export class JobReport implements ReportContent<ItemResult> {
  readonly action: string;
  readonly columns: ReportContent<ItemResult>['columns'];
  readonly headings = ['Status', ...FACT_HEADINGS];
  readonly concerns = [CONCERNS.failed, ...Object.values(NOTICE_CONCERNS), ...Object.values(CONCERNS)];
  /** What the engine said at the end, where there was one run. */
  summary: JobSummary | undefined;

  private readonly kind: JobKind;
  private readonly tally = emptyTally();
  private readonly survey = emptySurvey();
  private readonly cleaned = emptyCleanTally();
  private readonly targets = new Set<string>();
  private readonly shortSource: (path: string) => string;
  private readonly shortOutput: (path: string) => string;

  constructor(private readonly job: ReportedJob) {
    const { paths, destination, options } = job;
    this.kind = kindOf(job);
    this.action = this.kind.id;
    this.columns = columnsOf(this.kind);
    this.shortSource = shortener(paths);
    this.shortOutput = destination?.mode === 'folder' ? shortener([destination.path]) : this.shortSource;
    if (options?.exclude?.length) this.survey.excluded = options.exclude;
  }

  count(item: ItemResult): void {
    addToTally(this.tally, item);
    this.targets.add(item.to);
    if (isCleanResult(item)) addToCleanTally(this.cleaned, item);
    if (!isCleanResult(item) || item.what === 'header') addToSurvey(this.survey, item);
  }

  private outputNotes({ outputs, source }: ItemResult): string[] {
    if (outputs.every((output) => output === source)) return [];
    const rest = outputs.length - OUTPUTS_NAMED;
    const named = outputs.slice(0, OUTPUTS_NAMED).map(this.shortOutput);
    return [`→\u00a0${[...named, ...(rest > 0 ? [counted(rest, 'more file')] : [])].join(' + ')}`];
  }

  row(item: ItemResult): Row {
    // A clean's row names the headers. Its source is the data file, which stays.
    const paths = isCleanResult(item) && item.inputs.length > 0 ? pathsRemoved(item) : [item.source];
    const [kind = '', form = '', size = ''] = factCells(item);
    const isSalvaged = item.status === 'converted' && item.notices.some(({ code }) => code === 'salvaged');
    return {
      path: paths.map(this.shortSource).join(' + '),
      cells: [
        isSalvaged ? 'Salvaged' : this.kind.rowWords[item.status],
        kind,
        form,
        isCleanResult(item) ? formatSize(item.bytes) : size,
      ],
      notes: [...this.outputNotes(item), ...notesOf(item)],
      concerns: concernsOf(item),
    };
  }

  json(item: ItemResult): object {
    return this.kind.removesOnly && item.status === 'converted' ? { ...item, status: 'removed' } : item;
  }

  private get isPlan(): boolean {
    return this.job.dryRun ?? (this.tally.counts.planned > 0 && this.tally.counts.converted === 0);
  }

  private found(): string[] {
    if (!this.kind.removesOnly) return [surveySentence(this.survey)];
    const groups = groupsInWords(this.cleaned).map(([, words]) => words);
    return [
      `${counted(this.survey.macFiles, 'file or folder has', 'files or folders have')} metadata in a header.`,
      ...(groups.length > 0 ? [`Of the useful headers, ${groups.join('; ')}.`] : []),
    ];
  }

  private done(): string[] {
    const { tally, kind, cleaned, summary, isPlan } = this;
    const counts =
      tally.total > 0 ? `${countsInWords(tally, kind)}.` : `There was nothing to ${kind.words.verb}.`;
    return [
      ...(isPlan ? ['Nothing has been changed. This is what the job would do:'] : []),
      ...(kind.removesOnly
        ? [removalSentence(cleaned, isPlan), ...staysInWords(cleaned)]
        : [counts, ...changesInWords(tally), ...exportInWords(tally)]),
      ...(summary?.bag ? [`The result is a BagIt bag of ${counted(summary.bag.files, 'file')}.`] : []),
    ];
  }

  private jsonSummary(): object {
    const summary = { ...this.tally, ...this.summary };
    if (!this.kind.removesOnly) return summary;
    const { converted, ...counts } = summary.counts;
    const { removed, stayed, groups } = this.cleaned;
    return { ...summary, counts: { ...counts, removed: converted }, removed, stayed, groups };
  }

  overview(): Overview {
    const { job, kind, summary, survey, tally, isPlan } = this;
    const { paths, destination, options } = job;
    const target = kind.takesTarget && tally.total > 0 ? ` to ${listed([...this.targets].map(titleOf))}` : '';
    const places = { replace: 'In place', beside: 'Beside the originals' };
    return {
      title: `${capitalised(kind.words.verb)}${target}: ${isPlan ? 'dry run' : 'report'}`,
      facts: {
        From: pathsInWords(paths),
        Results: destination?.mode === 'folder' ? destination.path : destination && places[destination.mode],
        Batch: summary?.batch,
        Written: tally.bytes > 0 && !isPlan && !kind.removesOnly ? formatSize(tally.bytes) : undefined,
      },
      found: this.found(),
      done: this.done(),
      warnings: summary?.cancelled ? ['The job was cancelled, and may not have seen every file.'] : [],
      charts: chartsOf(survey),
      json: { paths, destination, options, dryRun: isPlan, summary: this.jsonSummary(), survey },
    };
  }
}

// A clean from start to end: walk, judge, and take what goes into the history.
import { dirname } from 'node:path';
import { type Failure, TwoforkError } from '../../../shared/model/errors';
import { groupBy } from '../../../shared/model/group-by';
import type { JobEvent } from '../../../shared/model/job';
import { namesIn, statIfPresent, statIfReachable } from '../../platform/files';
import { Committer } from '../commit/committer';
import { copyStatus } from '../commit/copied-originals';
import { type FileState, isOnItsDisk } from '../commit/file-state';
import { stepsOf } from '../commit/journal/entry';
import { noteTimes } from '../commit/journal/folder-states';
import { stampAt } from '../commit/stamp';
import { toFailure } from '../failure';
import { RunRecord } from '../history/run-record';
import { childPath } from '../paths';
import { Account } from '../run/account';
import type { Job } from '../run/job';
import { foldersToAvoid } from '../run/job-scan';
import { sourceTestOf } from '../scan/exclusion';
import { Listings } from '../scan/listings';
import { commitChanges, type InPlaceChange, markFailed } from '../write/in-place';
import { temporaryFor } from '../write/staged';
import { type Decision, plannedResult, withAdvice } from './decide';
import { EmptiedFolders, Removability } from './removability';
import { Scope } from './scope';
import { walkPaths } from './walk';

/** Each commit flushes the history's disk and the cleaned one, so many share one. A dry run reports sooner. */
const DECISIONS_AT_ONCE = { real: 1000, dry: 100 };
const SCAN_REPORT_STEP = 5000;

function removalFailure(error: Failure, files: readonly FileState[]): Failure {
  if (error.code !== 'source-changed') return withAdvice(error);
  return files.every(isOnItsDisk)
    ? { ...error, message: 'It changed after it was judged, so it was left alone.' }
    : {
        code: 'not-found',
        message: 'Its folder is gone, or its disk is not connected.',
        advice: 'Connect it, and clean again.',
      };
}

function changeFor({ results, files, replacement }: Decision, committer: Committer): InPlaceChange {
  const { path } = files[0] as FileState;
  return {
    results,
    action: replacement ? 'write it again' : 'copy it to the history',
    explain: replacement ? undefined : (error) => removalFailure(error, files),
    async stage(begin, temporaries) {
      const transaction = begin?.(dirname(path));
      for (const file of files) transaction?.remove(file);
      if (!transaction || !replacement) return;
      const temporary = temporaryFor(temporaries, dirname(path), committer);
      await replacement(temporary);
      copyStatus(path, temporary);
      transaction.publish({ temporary, path, stamp: stampAt(temporary) });
    },
  };
}

/** Carries out a clean's decisions, in the job's own thread. */
export class Remover {
  constructor(
    private readonly record: RunRecord,
    private readonly committer: Committer,
    private readonly tops: readonly string[],
  ) {}

  /** `paths` are what the changes take away. The folders around them keep their times. */
  private async commit(changes: InPlaceChange[], paths: string[]): Promise<void> {
    if (changes.length === 0) return;
    const { record, committer, tops } = this;
    const folders = [...new Set(paths.map((path) => dirname(path)))];
    const restoreTimes = noteTimes(folders, committer.journal);
    record.add(await commitChanges(changes, { folders, tops, sequence: record.nextSequence() }, committer));
    restoreTimes();
  }

  async remove(decisions: Decision[]): Promise<void> {
    const taking = decisions.filter(({ files }) => files.length > 0);
    // A rewritten archive takes room until it is committed, so each goes alone.
    for (const group of groupBy(taking, ({ replacement }) => replacement).values()) {
      const paths = group.flatMap(({ files }) => files.map(({ path }) => path));
      await this.commit(
        group.map((decision) => changeFor(decision, this.committer)),
        paths,
      );
    }
    for (const { results, files, folders } of decisions) {
      if (!folders || results.some(({ error, status }) => error ?? status === 'cancelled')) continue;
      if ((await this.removeFolders(folders, files.length === 0)).size === folders.length)
        for (const result of results) result.status = 'converted';
      else
        markFailed(
          results,
          toFailure(
            new TwoforkError('in-the-way', 'Something was written into it while it was being removed.'),
          ),
        );
    }
  }

  /** Removes those that hold nothing but each other, and returns them. `isItem`: the history counts them as one. */
  async removeFolders(paths: readonly string[], isItem = false): Promise<Set<string>> {
    const empty = new Set<string>();
    for (const path of [...new Set(paths)].sort().reverse()) {
      if (
        statIfReachable(path)?.isDirectory() &&
        namesIn(path).every((name) => empty.has(childPath(path, name)))
      )
        empty.add(path);
    }
    const changeFrom = (source: string): InPlaceChange => ({
      results: [plannedResult(source, 'emptied-folder')],
      action: 'remove it',
      stage(begin) {
        const transaction = begin?.(dirname(source));
        for (const path of empty) transaction?.removeFolder(path);
        if (transaction && !isItem) transaction.entry.minor = true;
      },
    });
    await this.commit([...empty].slice(0, 1).map(changeFrom), [...empty]);
    return new Set([...empty].filter((path) => !statIfPresent(path)));
  }
}

/** Its results are `CleanResult`s, and the tally's `bytes` is the room that it frees. */
export async function runClean(
  { request, control, record, pool }: Job,
  account: Account,
  onEvent: (event: JobEvent) => void,
): Promise<void> {
  const committer = new Committer(record?.batch, control);
  const remover = record && new Remover(record, committer, request.paths);
  const removability = new Removability(request);
  const removedEarlier = record?.earlier.flatMap((entry) => stepsOf(entry, 'keep').map(({ from }) => from));
  const emptied = new EmptiedFolders(removability, removedEarlier);
  const waiting: Decision[] = [];
  let listed = 0;
  const settle = async (least: number): Promise<void> => {
    while (waiting.length >= least) {
      await control.breathe();
      control.checkpoint();
      const decisions = waiting.splice(0, DECISIONS_AT_ONCE.real);
      await remover?.remove(decisions);
      account.report(decisions.flatMap(({ results }) => results));
    }
  };
  try {
    await walkPaths({
      request,
      control,
      scope: new Scope(
        request,
        foldersToAvoid(request),
        await sourceTestOf(request.options.exclude, request.paths),
      ),
      emptied,
      removability,
      listings: new Listings(pool.waitsForMany),
      onDecided(decisions, names) {
        for (const decision of decisions) waiting.push(decision);
        const step = Math.floor(listed / SCAN_REPORT_STEP);
        if ((listed += names) >= (step + 1) * SCAN_REPORT_STEP) onEvent({ type: 'scanning', found: listed });
        return settle(DECISIONS_AT_ONCE[remover ? 'real' : 'dry']);
      },
    });
    const { length } = waiting.flatMap(({ results }) => results);
    onEvent({ type: 'planned', items: account.tally.total + length + emptied.paths.length, bytes: 0 });
    await settle(1);
    const gone = await remover?.removeFolders(emptied.paths);
    const status = gone ? 'converted' : 'planned';
    account.report(
      [...(gone ?? emptied.paths)].map((path) => plannedResult(path, 'emptied-folder', { status })),
    );
  } finally {
    committer.close();
    const unsettled = waiting.flatMap(({ results }) => results);
    account.report(
      unsettled.map((each) => (each.status === 'planned' ? { ...each, status: 'cancelled' } : each)),
    );
  }
}

import { existsSync } from 'node:fs';
import type { Destination, JobSummary } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import type { ConvertOptions } from '../../shared/model/options';
import { printable } from '../../shared/model/text';
import type { WatchSpec } from '../../shared/watch/rule';
import { type RuleStatus, WAIT_REASONS } from '../../shared/watch/status';
import { mistakeIn } from '../watch/availability';
import { refusalOf } from '../watch/feeding';
import { FolderWatcher, type WatchEvent } from '../watch/folder-watcher';
import { ledgerPath } from '../watch/ledger-path';
import { createCleanReporter } from './clean-report';
import { EXIT, printError, shownPath, STOP_SIGNALS } from './output';
import { createReporter } from './report';
import { type ReportTarget, withReport } from './report-option';

/** Results go to standard output, as those of `convert` do. The rule's state goes to standard error. */
function createPrinter({ action, folder }: WatchSpec, json: boolean): (event: WatchEvent) => void {
  const kind = kindOf({ action });
  const reporter = kind.removesOnly
    ? createCleanReporter({ paths: [folder] }, { json })
    : createReporter({ json, kind });
  let hasNews = false;
  let hasStarted = false;
  let awaitedDisk = false;
  let announced = new Set<string>();

  function printStatus({ state, reason, awaitsDisk = false, waiting }: RuleStatus): void {
    if (awaitsDisk && !awaitedDisk) printError('If that disk is gone for good, start again with --new-disk.');
    awaitedDisk = awaitsDisk;
    if (state === 'stopped') printError(`twofork: ${printable(reason ?? '')}`);
    if (!hasStarted && (state === 'watching' || state === 'converting')) {
      hasStarted = true;
      printError(`Watching ${shownPath(folder)}. Press Ctrl-C to stop.`);
    }
    const held = waiting.first.filter((file) => file.reason !== 'settling');
    for (const file of held) {
      if (!announced.has(file.path)) printError(`${shownPath(file.path)}: ${WAIT_REASONS[file.reason]}.`);
    }
    announced = new Set(waiting.first.map(({ path }) => path).filter((path) => announced.has(path)));
    for (const { path } of held) announced.add(path);
  }

  function printSummary(summary: JobSummary): void {
    if (hasNews) reporter.finish(summary);
    hasNews = false;
  }

  return (event) => {
    if (event.type === 'status') printStatus(event.status);
    else if (event.type === 'note') printError(printable(event.text));
    else if (event.type === 'batch') printSummary(event.summary);
    else {
      hasNews = true;
      reporter.onEvent(event);
    }
  };
}

/** Runs until it is interrupted. The status is 1 if a file is still failing then. */
export async function runWatch(
  folder: string,
  destination: Destination,
  options: ConvertOptions,
  {
    json,
    newDisk,
    report: target,
    ...rest
  }: { json: boolean; newDisk?: boolean; report?: ReportTarget } & Pick<
    WatchSpec,
    'action' | 'poll' | 'include' | 'exclude' | 'since'
  >,
): Promise<number> {
  const refuse = (reason: string): number => {
    printError(`twofork: ${printable(reason)}`);
    return EXIT.usage;
  };
  if (destination.mode === 'beside') return refuse("watch needs '--out <dir>' or '--replace'.");
  const spec: WatchSpec = { folder, destination, options, ...rest };
  const refusal = mistakeIn(spec) ?? refusalOf(spec, []);
  if (refusal) return refuse(refusal);
  // A folder that has been watched before may be on a disk that is yet to be mounted.
  if (!existsSync(`${folder}/`) && !existsSync(ledgerPath(spec)))
    return refuse(`There is no folder ${folder}.`);

  const print = createPrinter(spec, json);
  const out = destination.mode === 'folder' ? destination.path : undefined;
  const content = async () =>
    new (await import('../report/of-job')).JobReport({ ...spec, paths: [folder], dryRun: false });
  return withReport(target, { out, isFolder: true }, content, (report) =>
    watchUntilStopped(spec, newDisk, (event) => {
      print(event);
      if (report && event.type === 'items') event.results.forEach(report.add);
    }),
  );
}

async function watchUntilStopped(
  spec: WatchSpec,
  newDisk: boolean | undefined,
  onEvent: (event: WatchEvent) => void,
): Promise<number> {
  let hasWorked = false;
  let isFailing = false;
  let end = (): void => {};
  const ended = new Promise<void>((resolve) => (end = resolve));
  const watcher = new FolderWatcher(spec, (event) => {
    onEvent(event);
    if (event.type !== 'status') return;
    const { state, failed } = event.status;
    isFailing = state === 'stopped' || failed.count > 0;
    // A rule that cannot even start ends the command. One that stops later keeps trying.
    if (state !== 'stopped') hasWorked = true;
    else if (!hasWorked) end();
  });
  if (newDisk) watcher.giveUpDisks();
  for (const signal of STOP_SIGNALS) process.on(signal, end);
  await ended;
  for (const signal of STOP_SIGNALS) process.off(signal, end);
  await watcher.stop();
  return isFailing ? EXIT.failed : EXIT.done;
}

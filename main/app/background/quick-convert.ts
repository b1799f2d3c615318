import { basename, dirname } from 'node:path';
import type { QuickState } from '../../../shared/ipc/background-channels';
import type { Preset } from '../../../shared/ipc/settings';
import type { JobHandle } from '../../../shared/model/job';
import { kindOf } from '../../../shared/model/job-kinds';
import { counted, printable } from '../../../shared/model/text';
import { toFailure } from '../../engine/failure';
import { startJobInThread } from '../../engine/in-thread';
import { createSignal } from '../signal';
import { chooseFromTray } from './choose-paths';
import { type BatchResult, MOST_FAILED, type Results } from './results';
import { Tally } from './tally';

/** A preset, or another kind of job in its place. */
type QuickJob = Omit<Preset, 'id'> & { action?: string };

/** The offer to open the images and archives that a batch left closed. */
function offerFor({ unopened }: Tally): BatchResult | undefined {
  const paths = [...unopened].slice(0, MOST_FAILED);
  const [first] = paths;
  if (first === undefined) return undefined;
  const isOne = unopened.size === 1;
  return {
    title: isOne
      ? `${printable(basename(first))} was not opened`
      : `${counted(unopened.size, 'file')} were not opened`,
    body: `Click to open ${isOne ? 'it' : 'them'} and see the Mac files inside.`,
    failed: false,
    opens: { kind: 'queue', paths },
    opensContainers: true,
  };
}

function resultOf(tally: Tally, { name }: QuickJob): BatchResult {
  const { headline: title, trouble, concern, firstOutput } = tally;
  if (trouble) {
    return {
      title,
      body: trouble,
      failed: true,
      opens: { kind: 'queue', paths: [...tally.failedInputs].slice(0, MOST_FAILED) },
    };
  }
  if (!firstOutput)
    return {
      title,
      body: concern ?? tally.noCopies ?? name,
      failed: false,
      opens: { kind: 'screen', screen: 'history' },
    };
  const place = `${tally.copies || name}, in ${printable(dirname(firstOutput))}`;
  const body = concern ?? (tally.noCopies ? `${place}. ${tally.noCopies}` : place);
  return { title, body, failed: false, opens: { kind: 'file', path: firstOutput } };
}

/** Jobs that run at once and without the window. */
export class QuickConvert {
  private readonly jobs = new Map<JobHandle, { action?: string; done: number; total: number }>();
  private last: BatchResult | undefined;
  private offer: BatchResult | undefined;
  /** The last batch had a failure that the user has not looked at. */
  needsAttention = false;
  readonly changed = createSignal<QuickState>();

  constructor(private readonly results: Results) {
    results.opened.listen((result) => {
      if (result !== this.last && result !== this.offer) return;
      if (result === this.last) this.needsAttention = false;
      if (result === this.offer) this.offer = undefined;
      this.publish();
    });
  }

  get isBusy(): boolean {
    return this.jobs.size > 0;
  }

  /** One of the jobs that are running. */
  get atWork(): { action?: string } | undefined {
    return [...this.jobs.values()][0];
  }

  /** The images and archives that the last batch left closed, until the user has opened them. */
  get unopened(): string[] {
    return this.offer?.opens.kind === 'queue' ? this.offer.opens.paths : [];
  }

  async chooseAndConvert(preset: Preset): Promise<void> {
    const paths = await chooseFromTray(`Convert to ${preset.name}`, 'Convert', 'openFile');
    if (paths.length > 0) await this.convert(paths, preset);
  }

  async convert(paths: string[], preset: QuickJob): Promise<void> {
    const { action, options, destination } = preset;
    const tally = new Tally(action);
    const progress = { action, done: 0, total: 0 };
    const job = startJobInThread({ action, paths, options, destination, origin: 'tray' }, (event) => {
      if (event.type === 'planned') progress.total = event.items;
      if (event.type !== 'items') return;
      tally.add(event.results);
      progress.done += event.results.length;
      this.publish();
    });
    this.jobs.set(job, progress);
    this.publish();
    try {
      const { cancelled } = await job.done;
      this.offer = cancelled ? undefined : offerFor(tally);
      this.last = cancelled ? undefined : (tally.failed === 0 && this.offer) || resultOf(tally, preset);
    } catch (error) {
      const { message, advice } = toFailure(error);
      const opens = { kind: 'queue' as const, paths: paths.slice(0, MOST_FAILED) };
      this.offer = undefined;
      this.last = {
        title: `Could not ${kindOf(preset).words.verb}`,
        body: printable(`${message} ${advice}`),
        failed: true,
        opens,
      };
    }
    this.jobs.delete(job);
    this.needsAttention = this.last?.failed ?? false;
    if (this.last) this.results.announce(this.last);
    this.publish();
  }

  openLastResult(): void {
    if (this.last) this.results.open(this.last);
  }

  openUnopened(): void {
    if (this.offer) this.results.open(this.offer);
  }

  async cancel(): Promise<void> {
    for (const job of this.jobs.keys()) job.cancel();
    await Promise.allSettled([...this.jobs.keys()].map(({ done }) => done));
  }

  private publish(): void {
    const sum = (key: 'done' | 'total'): number =>
      [...this.jobs.values()].reduce((total, job) => total + job[key], 0);
    if (this.isBusy)
      this.changed.emit({
        phase: 'converting',
        action: this.atWork?.action,
        done: sum('done'),
        total: sum('total'),
      });
    else if (this.last)
      this.changed.emit({
        phase: 'finished',
        text: this.last.title,
        failed: this.last.failed,
        unopened: this.unopened.length,
      });
    else this.changed.emit({ phase: 'idle' });
  }
}

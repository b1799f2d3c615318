import { dirname } from 'node:path';
import { app, dialog } from 'electron';
import type { QuickState } from '../../../shared/ipc/background-channels';
import type { Preset } from '../../../shared/ipc/settings';
import type { JobHandle } from '../../../shared/model/job';
import { printable } from '../../../shared/model/text';
import { toFailure } from '../../engine/failure';
import { startJobInThread } from '../../engine/threads/in-thread';
import { createSignal } from '../signal';
import { type BatchResult, MOST_FAILED, type Results } from './results';
import { Tally } from './tally';

function resultOf(tally: Tally, { name }: Preset): BatchResult {
  const { headline: title, trouble, firstOutput } = tally;
  if (trouble) {
    return {
      title,
      body: trouble,
      failed: true,
      opens: { kind: 'queue', paths: [...tally.failedInputs].slice(0, MOST_FAILED) },
    };
  }
  if (!firstOutput) return { title, body: name, failed: false, opens: { kind: 'screen', screen: 'history' } };
  const body = `${name}, in ${printable(dirname(firstOutput))}`;
  return { title, body, failed: false, opens: { kind: 'file', path: firstOutput } };
}

/** Conversions that run at once and without the window. */
export class QuickConvert {
  private readonly jobs = new Map<JobHandle, { done: number; total: number }>();
  private last: BatchResult | undefined;
  /** The last batch had a failure that the user has not looked at. */
  needsAttention = false;
  readonly changed = createSignal<QuickState>();

  constructor(private readonly results: Results) {
    results.opened.listen((result) => {
      if (result !== this.last) return;
      this.needsAttention = false;
      this.publish();
    });
  }

  get isBusy(): boolean {
    return this.jobs.size > 0;
  }

  async chooseAndConvert(preset: Preset): Promise<void> {
    // A dialog without a window would open behind the app in front.
    if (process.platform === 'darwin') app.focus({ steal: true });
    const { filePaths } = await dialog.showOpenDialog({
      title: `Convert to ${preset.name}`,
      buttonLabel: 'Convert',
      // Only macOS lets one dialog choose both files and folders.
      properties: [
        'openFile',
        'multiSelections',
        ...(process.platform === 'darwin' ? ['openDirectory' as const] : []),
      ],
    });
    if (filePaths.length > 0) await this.convert(filePaths, preset);
  }

  async convert(paths: string[], preset: Preset): Promise<void> {
    const { options, destination } = preset;
    const tally = new Tally();
    const progress = { done: 0, total: 0 };
    const job = startJobInThread({ paths, options, destination, origin: 'tray' }, (event) => {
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
      this.last = cancelled ? undefined : resultOf(tally, preset);
    } catch (error) {
      const { message, advice } = toFailure(error);
      const opens = { kind: 'queue' as const, paths: paths.slice(0, MOST_FAILED) };
      this.last = {
        title: 'Could not convert',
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

  async cancel(): Promise<void> {
    for (const job of this.jobs.keys()) job.cancel();
    await Promise.allSettled([...this.jobs.keys()].map(({ done }) => done));
  }

  private publish(): void {
    const sum = (key: 'done' | 'total'): number =>
      [...this.jobs.values()].reduce((total, job) => total + job[key], 0);
    if (this.isBusy) this.changed.emit({ phase: 'converting', done: sum('done'), total: sum('total') });
    else if (this.last)
      this.changed.emit({ phase: 'finished', text: this.last.title, failed: this.last.failed });
    else this.changed.emit({ phase: 'idle' });
  }
}

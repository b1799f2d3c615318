import type { ListStatus, Losses, StartRequest } from '../../shared/ipc/queue-channels';
import type { UndoResult } from '../../shared/model/history';
import type { ConvertOptions } from '../../shared/model/options';
import { type JobKind, kindOf } from '../../shared/model/job-kinds';
import { type NextStep, nextStep } from '../../shared/purposes/next-step';
import { type PurposeId, withOptions } from '../../shared/purposes/purposes';
import { app } from '../common/app-state.svelte';
import { FORMATS } from '../common/formats';
import { invoke, subscribe } from '../common/ipc';
import { currentPurpose } from './purposes';

class QueueState {
  status: ListStatus;
  /** A start that replaces or removes files, and awaits the user's word. */
  unconfirmed = $state.raw<{ request: StartRequest; losses: Losses & { canRecord: boolean } }>();
  /** A start awaits the plan. */
  isStarting = $state(false);
  undone = $state.raw<UndoResult>();

  private readonly optionsText = $derived.by(() => JSON.stringify(this.status.options));
  private readonly steadyOptions = $derived(JSON.parse(this.optionsText) as ConvertOptions);

  constructor(status: ListStatus) {
    this.status = $state.raw(status);
  }

  get purpose(): PurposeId | undefined {
    return currentPurpose(this.status, app.settings.options);
  }

  get nextStep(): NextStep {
    return nextStep(this.status, this.purpose, FORMATS);
  }

  get kind(): JobKind {
    return kindOf(this.status);
  }

  /** The list replaces or removes the files in it. */
  get isInPlace(): boolean {
    return this.status.destination.mode === 'replace';
  }

  /** Which of the overview's buttons leads on, if it is not the footer's. A purpose that the user chose is not second-guessed. */
  get lead(): 'run' | 'remedy' | 'suggestion' {
    const { plan, suggestion } = this.nextStep;
    const { can, remedies, hasChosen, cleaning, survey, refusal } = this.status;
    if (!can.convert || cleaning || (refusal && !this.wouldWrite)) return 'run';
    const isMostlyUnread = !hasChosen && survey.unread * 2 > survey.files;
    if (remedies.some(({ options }) => !options.exclude) && (plan === 'nothing' || isMostlyUnread))
      return 'remedy';
    return suggestion && (plan !== 'work' || !hasChosen) ? 'suggestion' : 'run';
  }

  /** The plan has something to write, if only a copy. */
  get wouldWrite(): boolean {
    return this.status.planned.counts.planned > 0;
  }

  /** It stays the same object until an option changes, so that what is read with it is not read again. */
  get options(): ConvertOptions {
    return this.steadyOptions;
  }

  takeRemedy(options: Partial<ConvertOptions>): Promise<undefined> {
    return invoke('queue:extra-options', withOptions(this.status.extraOptions, options));
  }

  async start(request: StartRequest): Promise<void> {
    this.undone = undefined;
    this.isStarting = true;
    try {
      // Salvage never replaces anything.
      if (this.isInPlace && !request.salvage) {
        const losses = await invoke('queue:losses', request.rows);
        this.unconfirmed = losses && { request: { ...request, revision: losses.revision }, losses };
      } else {
        await invoke('queue:start', request);
      }
    } finally {
      this.isStarting = false;
    }
  }

  /** Salvages or retries those of these rows that allow it. */
  async mend(ids: number[], how: 'salvage' | 'retry'): Promise<void> {
    const { salvageable, unfinished } = await invoke('queue:mendable', ids);
    await this.start(how === 'salvage' ? { rows: salvageable, salvage: true } : { rows: unfinished });
  }

  async undo(): Promise<void> {
    this.undone = await invoke('queue:undo');
  }
}

export const queue = new QueueState(await invoke('queue:status'));
subscribe('queue:changed', (status) => {
  // An error about the list goes with the list.
  if (status.counts.all === 0 && queue.status.counts.all > 0) app.error = undefined;
  queue.status = status;
  // The question was about a list that has changed since.
  if (status.revision > (queue.unconfirmed?.request.revision ?? Infinity)) queue.unconfirmed = undefined;
});

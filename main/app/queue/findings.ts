import type { ListStatus, NewDisk, QueueRow, Remedy } from '../../../shared/ipc/queue-channels';
import { isCleanResult } from '../../../shared/ipc/queue-rows';
import { addToCleanTally, emptyCleanTally } from '../../../shared/survey/cleaning';
import { addToSurvey, emptySurvey } from '../../../shared/survey/tally';

const freeShare = ({ freeBytes, bytes }: NewDisk): number => freeBytes / bytes;

/** What the list holds, for the overview. */
export class Findings {
  readonly survey = emptySurvey();
  readonly cleanTally = emptyCleanTally();
  disks: ListStatus['disks'];
  refusal: ListStatus['refusal'];
  private readonly byOptions = new Map<string, Remedy>();

  get remedies(): Remedy[] {
    // What was not read matters more than what could be left out.
    return [...this.byOptions.values()].sort(
      (a, b) => Number(!!a.options.exclude) - Number(!!b.options.exclude),
    );
  }

  add({ result, stage }: QueueRow): void {
    if (isCleanResult(result)) {
      addToCleanTally(this.cleanTally, result);
      if (result.what !== 'header') return;
    }
    addToSurvey(this.survey, result);
    if (stage === 'planned' && !result.unreadable && result.error?.code !== 'damaged')
      this.refusal ??= result.error;
    for (const { code, remedy: options, message, room } of result.notices) {
      if (room && stage === 'planned') this.addDisk({ ...room, path: result.outputs[0] ?? '' });
      if (!options || (code !== 'unread' && !(options.exclude && stage === 'planned'))) continue;
      // Opening disk images opens archives too, so one click serves both.
      const key = options.open || options.unpack ? 'open' : JSON.stringify(options);
      const remedy = this.byOptions.get(key) ?? { options, count: 0, name: result.name, message };
      if (options.open) remedy.options = options;
      remedy.count++;
      this.byOptions.set(key, remedy);
    }
  }

  private addDisk(disk: NewDisk): void {
    const { fullest = disk, count = 0 } = this.disks ?? {};
    this.disks = { fullest: freeShare(disk) < freeShare(fullest) ? disk : fullest, count: count + 1 };
  }
}

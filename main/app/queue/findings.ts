import type { QueueRow, Remedy } from '../../../shared/ipc/queue-channels';
import { isCleanResult } from '../../../shared/ipc/queue-rows';
import { addToCleanTally, emptyCleanTally } from '../../../shared/survey/cleaning';
import { addToSurvey, emptySurvey } from '../../../shared/survey/tally';

/** What the list holds, for the overview. */
export class Findings {
  readonly survey = emptySurvey();
  readonly cleanTally = emptyCleanTally();
  private readonly byOptions = new Map<string, Remedy>();

  get remedies(): Remedy[] {
    return [...this.byOptions.values()];
  }

  add({ result }: QueueRow): void {
    if (isCleanResult(result)) {
      addToCleanTally(this.cleanTally, result);
      if (result.what !== 'header') return;
    }
    addToSurvey(this.survey, result);
    for (const { code, remedy: options, message } of result.notices) {
      if (code !== 'unread' || !options) continue;
      // Opening disk images opens archives too, so one click serves both.
      const key = options.open || options.unpack ? 'open' : JSON.stringify(options);
      const remedy = this.byOptions.get(key) ?? { options, count: 0, name: result.name, message };
      if (options.open) remedy.options = options;
      remedy.count++;
      this.byOptions.set(key, remedy);
    }
  }
}

import type { Failure } from '../../shared/model/errors';
import type { Overview } from './content';

export interface ReportEnding extends Overview {
  createdAt: Date;
  /** Why the job as a whole did not come to its end. */
  failure?: Failure;
}

/** A report's text is its head, each item's text, and its tail. The head is asked for once all items are in. */
export interface ReportText<Item> {
  head(ending: ReportEnding): string;
  item(item: Item, index: number): string;
  tail(): string;
}

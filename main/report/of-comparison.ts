// The report of compare and of verify.
import { basename } from 'node:path';
import { capitalised } from '../../shared/details/wording';
import { bagCheckInWords, changeOf, verdictInWords } from '../../shared/model/comparison-text';
import type { ComparisonSummary, Mismatch } from '../engine/compare/comparer';
import type { UnreadCount } from '../engine/compare/tree';
import type { Overview, ReportContent, Row } from './content';
import { shortener } from './found';
import { unreadInWords } from './words';

/** The summary of `--json`. */
export interface ComparisonEnding extends Omit<ComparisonSummary, 'unread'> {
  same: boolean;
  differences: number;
  unsure: number;
  notices?: UnreadCount[];
}

const STATUSES = {
  compare: ['Different', 'Only in the first', 'Only in the second', 'Cannot tell'],
  verify: ['Changed', 'Missing', 'Extra', 'Cannot tell'],
} as const;

/** An item with no reasons is the same on both sides. */
export class ComparisonReport implements ReportContent<Mismatch> {
  readonly columns: ReportContent<Mismatch>['columns'] = {
    name: ({ first, second }) => basename(second ?? first ?? ''),
    status: (item) => this.verdictOf(item).status.toLowerCase(),
    first: (item) => item.first,
    second: (item) => item.second,
    notes: (item) => this.verdictOf(item).reason,
    error: () => undefined,
  };
  readonly headings = ['Status'];
  readonly concerns: string[];
  ending: ComparisonEnding | undefined;
  private readonly short: (path: string) => string;

  /** `sides` are the paths that were named, each under its label. */
  constructor(
    readonly action: keyof typeof STATUSES,
    private readonly sides: Record<string, string>,
  ) {
    this.concerns = [...STATUSES[action]];
    const paths = Object.values(sides);
    this.short = shortener(action === 'verify' ? paths.slice(-1) : paths);
  }

  private verdictOf(item: Mismatch): { status: string; reason: string } {
    if (item.reasons.length === 0) return { status: 'Same', reason: '' };
    const { change, reason } = changeOf(item);
    if (this.action === 'verify') return { status: change, reason };
    return {
      status: STATUSES.compare[STATUSES.verify.indexOf(change)] ?? change,
      reason: item.reasons.join('; '),
    };
  }

  row(item: Mismatch): Row {
    const { status, reason } = this.verdictOf(item);
    return {
      path: this.short(item.second ?? item.first ?? ''),
      cells: [status],
      notes: reason ? [capitalised(reason)] : [],
      concerns: reason ? [status] : [],
    };
  }

  json(item: Mismatch): object {
    return { status: this.verdictOf(item).status.toLowerCase(), ...item };
  }

  overview(): Overview {
    const { action, sides, ending } = this;
    const done = 'Each file’s forks and metadata were compared, whatever its form. Nothing was changed.';
    return {
      title: action === 'verify' ? 'Verification' : 'Comparison',
      facts: sides,
      found: ending ? [verdictInWords({ ...ending, hasUnread: ending.notices !== undefined })] : [],
      done: ending ? [ending.bag ? bagCheckInWords(ending.bag) : done] : [],
      warnings: unreadInWords(ending?.notices, this.short),
      charts: [],
      json: { paths: Object.values(sides), summary: ending ?? { same: false } },
    };
  }
}

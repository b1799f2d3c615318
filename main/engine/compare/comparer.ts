// Walks two trees in step, and keeps nothing of the folders that are done.
import { groupBy } from '../../../shared/model/group-by';
import type { Control } from '../control';
import { pairNamesakes } from './namesakes';
import { isPartlyUnread, type OnRead, type TreeItem, type UnreadCount, UnreadNotices } from './tree';
import { failureVerdict, judge, type Verdict } from './verdict';

export interface Mismatch extends Verdict {
  /** The sources on each side. One is missing when only the other side has the file. */
  first?: string;
  second?: string;
}

export interface ComparisonSummary {
  compared: number;
  unread?: UnreadCount[];
  /** The patterns of what was left out. */
  excluded?: string[];
  /** For a bag: how many files its payload has, and whether it has a manifest of Mac files besides their checksums. */
  bag?: { files: number; hasManifest: boolean };
}

export interface ComparisonListener {
  onMismatch(mismatch: Mismatch): void;
  onSame?(pair: Pick<Mismatch, 'first' | 'second'>): void;
  onProgress?(compared: number): void;
  onRead?: OnRead;
}

const byName = (items: TreeItem[]): Map<string, TreeItem[]> =>
  groupBy(items, ({ fingerprint }) => fingerprint.name);

/** A container that was read in part says so on its first member, which stands for its neighbours too. */
const hasUnreadRest = ({ fingerprint }: TreeItem): boolean => fingerprint.unreadContainer !== undefined;

export class Comparer {
  private compared = 0;
  private readonly unread = new UnreadNotices();

  constructor(
    private readonly listener: ComparisonListener,
    private readonly control: Control,
  ) {}

  async run(first: TreeItem[], second: TreeItem[]): Promise<ComparisonSummary> {
    const [one] = first;
    const [other] = second;
    if (one && other && first.length + second.length === 2) await this.pair(one, other, { areNamed: true });
    else await this.lists(first, second, {});
    const unread = this.unread.list();
    return { compared: this.compared, ...(unread && { unread }) };
  }

  private async pair(first: TreeItem, second: TreeItem, { areNamed, ...above }: Above): Promise<void> {
    this.unread.note(first);
    this.unread.note(second);
    this.compared++;
    const [ours, theirs] = first.list && second.list ? await Promise.all([first.list(), second.list()]) : [];
    const unlisted = failureVerdict(ours?.failure, theirs?.failure);
    const verdict = unlisted ?? judge(first.fingerprint, second.fingerprint, areNamed);
    if (verdict.reasons.length > 0)
      this.listener.onMismatch({ first: first.source, second: second.source, ...verdict });
    else this.listener.onSame?.({ first: first.source, second: second.source });
    if (!ours || !theirs || unlisted) return;
    await this.lists(ours.items, theirs.items, {
      firstMayHoldMore: above.firstMayHoldMore || hasUnreadRest(first),
      secondMayHoldMore: above.secondMayHoldMore || hasUnreadRest(second),
    });
  }

  private async lists(first: TreeItem[], second: TreeItem[], above: Above): Promise<void> {
    await this.control.breathe();
    this.control.checkpoint();
    const theirs = byName(second);
    const onlyFirst: TreeItem[] = [];
    const onlySecond = new Set(second);
    for (const [name, namesakes] of byName(first)) {
      const partners = await pairNamesakes(namesakes, theirs.get(name) ?? []);
      for (const item of namesakes) {
        const partner = partners.get(item);
        if (!partner) onlyFirst.push(item);
        else if (onlySecond.delete(partner)) await this.pair(item, partner, above);
      }
    }
    const firstMayHoldMore =
      above.firstMayHoldMore || first.some(hasUnreadRest) || onlyFirst.some(isPartlyUnread);
    const secondMayHoldMore =
      above.secondMayHoldMore || second.some(hasUnreadRest) || [...onlySecond].some(isPartlyUnread);
    for (const item of onlyFirst)
      this.alone('first', item, secondMayHoldMore || (isPartlyUnread(item) && onlySecond.size > 0));
    for (const item of onlySecond)
      this.alone('second', item, firstMayHoldMore || (isPartlyUnread(item) && onlyFirst.length > 0));
    this.listener.onProgress?.(this.compared);
  }

  /** `unsure`: it may lie unread in an item of the other side, or hold such an item itself. */
  private alone(side: 'first' | 'second', item: TreeItem, unsure: boolean): void {
    this.unread.note(item);
    const { failure } = item.fingerprint;
    const reasons = [`it is only in the ${side}`, ...(failure ? [`it cannot be read. ${failure}`] : [])];
    this.listener.onMismatch({ [side]: item.source, reasons, ...(unsure && { unsure }) });
  }
}

/** What the walk knows of the place that it is in. */
interface Above {
  areNamed?: boolean;
  /** That side lies in a container that was read only in part. */
  firstMayHoldMore?: boolean;
  secondMayHoldMore?: boolean;
}

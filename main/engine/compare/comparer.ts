// Walks two trees in step, and keeps nothing of the folders that are done.
import { groupBy } from '../../../shared/model/group-by';
import { EntryId, entryLabel } from '../../../shared/model/mac-file';
import { titleOf } from '../../stores/formats';
import type { Control } from '../control';
import type { Fingerprint, PartDigests } from '../scan/fingerprint';
import { pairNamesakes } from './namesakes';
import { isPartlyUnread, type OnRead, type TreeItem, type UnreadCount, UnreadNotices } from './tree';

// How two items differ, by their fingerprints.

export interface Verdict {
  /** Empty when they are the same. */
  reasons: string[];
  /** They may be the same all the same: something that could explain the reasons was not read. */
  unsure?: boolean;
}

const DATA_DIFFERS = 'the data fork differs';

function partInWords(part: string): string {
  if (part === 'home') return 'the home file system';
  return part.startsWith('entry ') ? entryLabel(Number(part.slice('entry '.length))) : `the ${part}`;
}

/** An entry that is only implied counts where the other side has that entry too. */
function partDifferences(first: Fingerprint, second: Fingerprint, withHost: boolean): string[] {
  const stated = ({ parts = {}, partsWithHost }: Fingerprint): PartDigests =>
    (withHost && partsWithHost) || parts;
  const [one, other] = [first, second].map((side) => ({ ...side.implied, ...stated(side) })) as [
    PartDigests,
    PartDigests,
  ];
  return Object.keys({ ...one, ...other }).flatMap((part) => {
    if (one[part] === other[part]) return [];
    if (one[part] && other[part]) return `${partInWords(part)} differs`;
    const [side, name] = one[part] ? [first, 'first'] : [second, 'second'];
    return stated(side)[part] ? `${partInWords(part)} is only in the ${name}` : [];
  });
}

function storesName({ kind, parts, implied }: Fingerprint): boolean {
  const part = `entry ${EntryId.realName}`;
  return kind === 'file' && (parts?.[part] ?? implied?.[part]) !== undefined;
}

function differences(first: Fingerprint, second: Fingerprint): string[] {
  if (first.kind !== second.kind) return [`one is a ${first.kind}, the other a ${second.kind}`];
  if (first.kind === 'link')
    return first.target === second.target ? [] : ['the links point to different places'];
  const inParts = partDifferences(first, second, false);
  // A conversion moves what the host keeps into entries and attributes.
  const found = inParts.length > 0 && partDifferences(first, second, true).length === 0 ? [] : inParts;
  // Only two that the user named can have different names. Their names on disk are not in question.
  if (first.name !== second.name && (storesName(first) || storesName(second))) found.push('the name differs');
  if (first.resource?.sha256 !== second.resource?.sha256) found.push('the resource fork differs');
  if (first.data?.sha256 !== second.data?.sha256) found.push(DATA_DIFFERS);
  return found;
}

/** Why two items that agree as far as they were read may still differ. The same bytes are the same, read or not. */
function doubts(first: Fingerprint, second: Fingerprint): string[] {
  const layout = first.unreadLayout ?? second.unreadLayout;
  const isSameLayout =
    first.unreadLayout?.format === second.unreadLayout?.format &&
    first.unreadLayout?.sha256 === second.unreadLayout?.sha256;
  const [one, other] = [first.unreadContainer, second.unreadContainer];
  return [
    layout &&
      !isSameLayout &&
      `the metadata in the ${titleOf(layout.format)} layout was not read, and its bytes are not on both sides`,
    (one ?? other) &&
      !(one?.sha256 && one.sha256 === other?.sha256) &&
      'a container holds metadata that was not read',
    first.container &&
      second.container &&
      first.container.metadata !== second.container.metadata &&
      'the containers differ in metadata of their own',
    (first.hidesFork || second.hidesFork) && "the disk's driver does not show the resource fork",
  ].filter((doubt) => typeof doubt === 'string');
}

/** Undefined unless one of the two could not be read. */
export function failureVerdict(first: string | undefined, second: string | undefined): Verdict | undefined {
  const reasons = Object.entries({ first, second }).flatMap(([side, failure]) =>
    failure === undefined ? [] : `the ${side} cannot be read. ${failure}`,
  );
  return reasons.length > 0 ? { reasons, unsure: true } : undefined;
}

/** `areNamed`: the user named these two, and so asks about the files in them if they are containers. */
export function judge(first: Fingerprint, second: Fingerprint, areNamed = false): Verdict {
  const failed = failureVerdict(first.failure, second.failure);
  if (failed) return failed;
  const damage = [first.damage, second.damage].filter(Boolean);
  if (damage.length > 0) return { reasons: [`damaged: ${damage.join('; ')}`] };
  const reasons = differences(first, second);
  if (reasons.length === 0) return { reasons: doubts(first, second), unsure: true };
  const hidesMetadata = ({ unreadLayout, hidesFork }: Fingerprint): boolean =>
    Boolean(unreadLayout ?? hidesFork);
  const isClosed = ({ unread, isArchive, unreadLayout, unreadContainer }: Fingerprint): boolean =>
    isArchive === true || (unread !== undefined && !unreadLayout && !unreadContainer);
  const unsure =
    ([first, second].some(hidesMetadata) && first.kind === second.kind && !reasons.includes(DATA_DIFFERS)) ||
    ([first, second].some(isClosed) && (areNamed || first.kind !== second.kind));
  return unsure ? { reasons, unsure } : { reasons };
}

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
    private readonly firstIsManifest = false,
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
    this.unread.note(second, this.firstIsManifest ? first : undefined);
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

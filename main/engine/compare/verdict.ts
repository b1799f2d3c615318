// How two items differ, by their fingerprints.
import { EntryId, entryLabel } from '../../../shared/model/mac-file';
import { titleOf } from '../../stores/formats';
import type { Fingerprint, PartDigests } from '../scan/fingerprint';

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

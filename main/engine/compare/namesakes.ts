// Several items of one folder can have one own name, as volumes that are all called "Untitled" do. Their numbers
// on disk say nothing, so they are paired by what they hold.
import { sha256OfText } from '../scan/fingerprint';
import { contentKey, type TreeItem } from './tree';

interface Namesake {
  item: TreeItem;
  /** Of all that it holds, to the bottom of a folder. */
  digest: string;
  /** The same, with the dates that only some forms store. */
  exactDigest: string;
  /** The pieces of it, some of which a changed copy still has. */
  traits: string[];
}

/** Reads a folder to the bottom, and keeps what it read for the comparison. */
async function study(item: TreeItem): Promise<Namesake> {
  const { fingerprint } = item;
  const { data, resource, metadata, implied } = fingerprint;
  const traits = [`data ${data?.sha256}`, `resource ${resource?.sha256}`, `metadata ${metadata}`];
  const contents: string[] = [];
  const folder = await item.list?.();
  if (folder) item.list = async () => folder;
  for (const child of folder?.items ?? []) {
    const { digest } = await study(child);
    contents.push(`${digest} ${child.fingerprint.name}`);
    traits.push(`name ${child.fingerprint.name}`, `content ${digest}`);
  }
  const digest = sha256OfText(JSON.stringify([contentKey(fingerprint), ...contents.sort()]));
  return { item, digest, exactDigest: digest + JSON.stringify(implied), traits };
}

export function groupedBy<Each>(all: Iterable<Each>, keysOf: (each: Each) => string[]): Map<string, Each[]> {
  const groups = new Map<string, Each[]>();
  for (const each of all)
    for (const key of keysOf(each)) if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  return groups;
}

/** Each of the first with its partner among the second. The time grows in step with their number and contents. */
export async function pairNamesakes(first: TreeItem[], second: TreeItem[]): Promise<Map<TreeItem, TreeItem>> {
  const pairs = new Map<TreeItem, TreeItem>();
  if (!first[0] || !second[0]) return pairs;
  if (first.length + second.length === 2) return pairs.set(first[0], second[0]);
  const [ours, theirs] = [new Set<Namesake>(), new Set<Namesake>()];
  for (const item of first) ours.add(await study(item));
  for (const item of second) theirs.add(await study(item));

  const pair = (one: Namesake, other: Namesake | undefined): void => {
    if (!other || !ours.has(one) || !theirs.delete(other)) return;
    ours.delete(one);
    pairs.set(one.item, other.item);
  };
  const pairInOrder = (keyOf: (each: Namesake) => string): void => {
    const waiting = groupedBy([...theirs].reverse(), (each) => [keyOf(each)]);
    for (const one of ours) pair(one, waiting.get(keyOf(one))?.pop());
  };
  pairInOrder(({ exactDigest }) => exactDigest);
  pairInOrder(({ digest }) => digest);

  // A trait that only one item on each side has is a vote for that pair.
  const traitsOf = ({ traits }: Namesake): string[] => [...new Set(traits)];
  const [ourHolders, theirHolders] = [groupedBy(ours, traitsOf), groupedBy(theirs, traitsOf)];
  const candidates = [...ours].flatMap((one) => {
    const votes = new Map<Namesake, number>();
    for (const trait of traitsOf(one)) {
      const [other, rival] = theirHolders.get(trait) ?? [];
      if (other && !rival && ourHolders.get(trait)?.length === 1)
        votes.set(other, (votes.get(other) ?? 0) + 1);
    }
    return [...votes].map(([other, count]) => ({ one, other, count }));
  });
  for (const { one, other } of candidates.sort((a, b) => b.count - a.count)) pair(one, other);
  pairInOrder(({ item }) => item.fingerprint.kind);
  pairInOrder(() => '');
  return pairs;
}

// Several items of one folder can have one own name, as volumes that are all called "Untitled" do. Their numbers
// on disk say nothing, so they are paired by what they hold.
import { groupBy } from '../../../shared/model/group-by';
import { sha256OfText } from '../scan/fingerprint';
import { contentKey, type TreeItem } from './tree';

interface Namesake {
  item: TreeItem;
  /** Of all that it holds, to the bottom of a folder. */
  digest: string;
  /** The same, with the dates that only some forms store. */
  exactDigest: string;
  /** The pieces of it, some of which a changed copy still has. */
  traits: Set<string>;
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
  return { item, digest, exactDigest: digest + JSON.stringify(implied), traits: new Set(traits) };
}

/** The one item that has each trait. Undefined where several have it. */
function soleHolders(all: Iterable<Namesake>): Map<string, Namesake | undefined> {
  const holders = new Map<string, Namesake | undefined>();
  for (const each of all)
    for (const trait of each.traits) holders.set(trait, holders.has(trait) ? undefined : each);
  return holders;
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
    const waiting = groupBy([...theirs].reverse(), keyOf);
    for (const one of ours) pair(one, waiting.get(keyOf(one))?.pop());
  };
  pairInOrder(({ exactDigest }) => exactDigest);
  pairInOrder(({ digest }) => digest);

  // A trait that only one item on each side has is a vote for that pair.
  const [ourHolders, theirHolders] = [soleHolders(ours), soleHolders(theirs)];
  const candidates = [...ours].flatMap((one) => {
    const votes = new Map<Namesake, number>();
    for (const trait of one.traits) {
      const other = ourHolders.get(trait) && theirHolders.get(trait);
      if (other) votes.set(other, (votes.get(other) ?? 0) + 1);
    }
    return [...votes].map(([other, count]) => ({ one, other, count }));
  });
  for (const { one, other } of candidates.sort((a, b) => b.count - a.count)) pair(one, other);
  pairInOrder(({ item }) => item.fingerprint.kind);
  pairInOrder(() => '');
  return pairs;
}

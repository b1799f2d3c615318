// Whether two paths hold the same Mac files, however each is stored.
import { Comparer, type ComparisonListener, type ComparisonSummary, type Mismatch } from './comparer';
import { withDiskTrees } from './disk-tree';
import { Control } from '../control';
import type { ReadSettings } from '../scan/scan';

/** Reports each mismatch as it is found, and keeps none. */
export async function compareTrees(
  paths: [first: string, second: string],
  settings: ReadSettings,
  listener: ComparisonListener,
  control = new Control(),
): Promise<ComparisonSummary> {
  let differs = false;
  const onMismatch = (mismatch: Mismatch): void => {
    differs = true;
    listener.onMismatch(mismatch);
  };
  const summary = await withDiskTrees(
    { paths, onRead: listener.onRead },
    settings,
    control,
    async (treeAt) => {
      const [first = [], second = []] = await Promise.all(paths.map((path) => treeAt(path)));
      return new Comparer({ ...listener, onMismatch }, control).run(first, second);
    },
  );
  if (settings.exclude?.length) summary.excluded = settings.exclude;
  const decodeNames = summary.unread?.find(({ remedy }) => remedy?.decodeNames)?.remedy?.decodeNames;
  if (!decodeNames || summary.compared > 1 || differs) return summary;
  // A named file's name is not compared, nor is the file beside it, and these may hold its type and its fork.
  const asDoubt = ({ reasons, ...sides }: Mismatch): void =>
    listener.onMismatch({
      ...sides,
      reasons: reasons.map((reason) => `with its name decoded, ${reason}`),
      unsure: true,
    });
  await compareTrees(paths, { ...settings, decodeNames }, { onMismatch: asDoubt }, control);
  return summary;
}

// Says what a comparison with the original would have said.
import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { Comparer, type ComparisonListener, type ComparisonSummary } from '../compare/comparer';
import { withDiskTrees } from '../compare/disk-tree';
import { excluding } from '../compare/tree';
import { Control } from '../control';
import type { ReadSettings } from '../scan/scan';
import { ManifestReader } from './read-manifest';

/** The options that the manifest was made with hold, unless `given` has others. Throws for a manifest that is not whole. */
export function verifyFolder(
  manifest: string,
  folder: string,
  given: Partial<ReadSettings>,
  listener: ComparisonListener,
  control = new Control(),
): Promise<ComparisonSummary> {
  return ManifestReader.read(manifest, control, (recorded, made) => {
    const exclude = [...new Set([...(made.exclude ?? []), ...(given.exclude ?? [])])];
    const settings = { encoding: DEFAULT_OPTIONS.encoding, ...made, ...given, exclude };
    return withDiskTrees({ paths: [folder], onRead: listener.onRead }, settings, control, async (treeAt) => {
      const found = await treeAt(folder, [manifest]);
      const summary = await new Comparer(listener, control, true).run(
        await excluding(recorded, exclude),
        found,
      );
      return exclude.length > 0 ? { ...summary, excluded: exclude } : summary;
    });
  });
}

import type { TargetNaming } from '../../../shared/details/name-shapes';
import { type NamedFile, type NamePreview, previewName } from '../../../shared/details/name-table';
import { type ConvertOptions, NAME_RULES } from '../../../shared/model/options';
import { storesFor, storeFor } from '../../engine/targets';

/** Asks the stores that the plan asks. The names in an archive are those of the layout inside it. */
async function namingOf(options: ConvertOptions, resourceBytes: number): Promise<TargetNaming> {
  const stores = await storesFor(options);
  if (stores.archive) return namingOf({ ...options, ...stores.archive.inside }, resourceBytes);
  const shape = (kind: 'file' | 'folder', plain: boolean): TargetNaming['file'] =>
    storeFor(stores, { kind, plain }).shape({ kind, mayOverflow: false, resourceBytes }, options);
  const [file, folder, renamedPlain] = [shape('file', false), shape('folder', false), shape('file', true)];
  return { file, folder, renamedPlain, escapes: stores.files.escapes };
}

/** The file's name on every file system. */
export async function namePreviews(
  { resourceBytes = 0, ...file }: NamedFile,
  siblings: readonly string[],
  options: ConvertOptions,
): Promise<NamePreview[]> {
  const naming = await namingOf(options, resourceBytes);
  return NAME_RULES.map((rules) => previewName(file, siblings, rules, options, naming));
}

import type { ItemResult } from '../model/job';
import type { FormatSummary } from '../model/format-summary';
// eslint-disable-next-line twofork/no-released-imports -- For released callers, which pass no formats.
import { type Storage, TARGET_FAMILIES } from '../model/options';

export type Side = 'original' | 'output';

/** Where to read one row's file, before or after conversion, with no search for it. */
export interface Whereabouts {
  /** The row's source, name and kind, which tell it from the other members of a container. */
  source: string;
  name: string;
  kind: 'file' | 'folder';
  /** On disk: the main file first, or the container. */
  files: string[];
  packed: boolean;
}

/** Targets whose one output holds every item, plain files and folders too. */
const HOLDS_FOLDERS = ['zip', 'hfs'];

/** A caller from before there was a list of formats passes none, and gets the first release's. */
function isContainer(id: Storage, formats?: readonly FormatSummary[]): boolean {
  return (formats?.find((format) => format.id === id)?.family ?? TARGET_FAMILIES[id]) === 'wrapper';
}

function whereabouts({ source, name, kind }: ItemResult, files: string[], packed: boolean): Whereabouts {
  return { source, name, kind: kind === 'folder' ? kind : 'file', files: [...files], packed };
}

/** Undefined until it is on disk. */
export function outputOf(result: ItemResult, formats?: readonly FormatSummary[]): Whereabouts | undefined {
  const { status, outputs, to, kind } = result;
  if (!['converted', 'copied', 'unchanged'].includes(status) || outputs.length === 0) return undefined;
  const isWrapped = isContainer(to, formats) && kind === 'file' && status !== 'copied';
  return whereabouts(result, outputs, HOLDS_FOLDERS.includes(to) || isWrapped);
}

export function originalOf(result: ItemResult, formats?: readonly FormatSummary[]): Whereabouts {
  const { source, inputs, from } = result;
  return whereabouts(result, inputs.length > 0 ? inputs : [source], isContainer(from, formats));
}

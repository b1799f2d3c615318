import type { ItemResult } from '../model/job';
import { type Storage, targetsOf } from '../model/options';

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

const CONTAINERS: readonly Storage[] = targetsOf('wrapper');

function whereabouts({ source, name, kind }: ItemResult, files: string[], packed: boolean): Whereabouts {
  return { source, name, kind: kind === 'folder' ? kind : 'file', files: [...files], packed };
}

/** Undefined until it is on disk. */
export function outputOf(result: ItemResult): Whereabouts | undefined {
  const { status, outputs, to, kind } = result;
  if (!['converted', 'copied', 'unchanged'].includes(status) || outputs.length === 0) return undefined;
  const isWrapped = CONTAINERS.includes(to) && kind === 'file' && status !== 'copied';
  return whereabouts(result, outputs, to === 'zip' || isWrapped);
}

export function originalOf(result: ItemResult): Whereabouts {
  const { source, inputs, from } = result;
  return whereabouts(result, inputs.length > 0 ? inputs : [source], CONTAINERS.includes(from));
}

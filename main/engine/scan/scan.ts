import type { NameEncoding } from '../../../shared/model/options';
import type { Control } from '../control';
import type { OpenedContainer } from './item';
import { Selection } from './selection';

/** What one scan is asked for, and what it gathers besides items. */
export interface Scan {
  encoding: NameEncoding;
  unpack: boolean;
  control: Control;
  /** Folders to stay out of: the destination, and Twofork's home. */
  avoid: Set<string>;
  onFound(count: number): void;
  spools: string[];
}

/** Where in the tree the walk is. */
export interface Position {
  depth: number;
  selection: Selection;
  container?: OpenedContainer;
  /** How many containers lie around it. */
  nesting: number;
  /** How many more bytes of containers may be opened inside the outermost one. */
  allowance?: { bytes: number };
}

export function startPosition(selection = new Selection()): Position {
  return { depth: 0, selection, nesting: 0 };
}

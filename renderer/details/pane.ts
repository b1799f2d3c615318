import { getContext, setContext } from 'svelte';
import type { Selection } from '../../shared/details/description';
import type { IconImage } from '../../shared/formats/icons/icon-image';

/** A run of the shown file's bytes, as the user knows it. */
export interface Bytes {
  selection: Selection;
  title: string;
  /** The byte to open at and mark. */
  at?: number;
}

/** What the tabs can do with the file that the pane shows. */
export interface Pane {
  view(bytes: Bytes): void;
  save(bytes: Bytes): Promise<void>;
  icons(selection: Selection): Promise<IconImage[]>;
}

const KEY = Symbol('pane');

export function providePane(pane: Pane): void {
  setContext(KEY, pane);
}

export function usePane(): Pane {
  return getContext(KEY);
}

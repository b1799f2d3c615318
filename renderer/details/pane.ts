import { getContext, setContext } from 'svelte';
import type { Selection } from '../../shared/details/description';
import type { Preview } from '../../shared/details/preview/preview';

/** A run of the shown file's bytes, as the user knows it. */
export interface Bytes {
  selection: Selection;
  title: string;
  subtitle?: string;
  /** The byte to open at and mark. */
  at?: number;
}

/** What the tabs can do with the file that the pane shows. */
export interface Pane {
  view(bytes: Bytes): void;
  save(bytes: Bytes): Promise<void>;
  /** Without a selection, of the whole file. */
  preview(selection: Selection | undefined, copy?: number): Promise<Preview>;
  /** Saves the usable copy that a preview shows. */
  saveCopy(selection: Selection | undefined, preview: Preview): Promise<void>;
  /** Shows a resource at full size. */
  enlarge(bytes: Bytes): void;
}

const KEY = Symbol('pane');

export function providePane(pane: Pane): void {
  setContext(KEY, pane);
}

export function usePane(): Pane {
  return getContext(KEY);
}

// The steps of the kinds of job that go through the planner. run-job.ts lists those that walk a tree themselves.
import type { ByteRange } from '../../../shared/model/bytes';
import type { ItemResult, Notice } from '../../../shared/model/job';
import { type JobKind, registerJobKind } from '../../../shared/model/job-kinds';
import type { MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';

/** A plain file that a job makes of a Mac file. It gets that file's date. */
export interface NewFile {
  /** Untrusted. The planner fits it to the destination. */
  name: string;
  /** A folder beside the item's other outputs. Files that give the same name share it. */
  folder?: string;
  /** A `TwoforkError` fails this file alone. */
  content(): ByteRange;
}

/**
 * For a kind that makes new, plain files. The engine names them, settles conflicts, writes them and can undo that.
 * Folders are mirrored without their metadata.
 */
export interface ItemSteps {
  /**
   * Called to name the files, and again to write them, so the work belongs in `content`. An item with no files is
   * skipped, and a `TwoforkError` fails it. `unread`: the file has metadata that was not read.
   */
  filesOf(
    file: MacFile,
    options: ConvertOptions,
    source: { unread: boolean },
  ): { files: NewFile[]; notices?: Notice[]; details?: Partial<ItemResult> };
}

/** A conversion has no steps: its output is the Mac file itself. */
export const ITEM_STEPS = {
  convert: async () => undefined,
} satisfies Record<string, () => Promise<ItemSteps | undefined>>;

const loaders = new Map<string, () => Promise<ItemSteps | undefined>>(Object.entries(ITEM_STEPS));

export async function loadItemSteps(action = 'convert'): Promise<ItemSteps | undefined> {
  return loaders.get(action)?.();
}

/** Adds a kind for this thread alone, until the function that it returns is called. */
export function registerKind(kind: JobKind, steps: ItemSteps): () => void {
  const unregister = registerJobKind(kind);
  loaders.set(kind.id, async () => steps);
  return () => {
    unregister();
    loaders.delete(kind.id);
  };
}

import type { ByteRange } from '../../../shared/model/bytes';
import type { CopyKind } from '../../../shared/model/copy-counts';
import type { ItemResult, Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';

/** A plain file that a job makes of a Mac file. It gets that file's date. */
export interface NewFile {
  /** Untrusted. The planner fits it to the destination. */
  name: string;
  /** A folder beside the item's other outputs. Files that give the same name share it. */
  folder?: string;
  /** What it adds to its item's `copies`. */
  countsAs?: CopyKind;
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

import type { CopyKind, NoCopyReason } from '../../../shared/model/copy-counts';
import { exportOf } from '../../../shared/export/export-file';
import type { Failure } from '../../../shared/model/errors';
import type { NameEncoding } from '../../../shared/model/options';
import { bytesOf, type NewMacFile, toModel } from './mac-file';

export interface UsableCopy {
  kind: CopyKind;
  /** It comes from the file, so make it safe before using it as a path. */
  name: string;
  /** Set for the copy of one resource. */
  folder?: string;
  notes: string[];
  /** Does the work of converting. */
  bytes(): Uint8Array;
}

export interface UsableCopies {
  copies: UsableCopy[];
  failures: Failure[];
  noCopy?: NoCopyReason;
}

/** What `twofork export` makes of a file. Lines end with LF unless `lineEnd` says otherwise. */
export function usableCopies(
  file: NewMacFile,
  options: { resources?: boolean; encoding?: NameEncoding; lineEnd?: '\n' | '\r\n' } = {},
): UsableCopies {
  const { copies, ...rest } = exportOf(toModel(file), options);
  return {
    ...rest,
    copies: copies.map(({ kind, stem, extension, folder, notes = [], make }) => ({
      kind,
      name: stem + extension,
      folder,
      notes,
      bytes: () => bytesOf(make()),
    })),
  };
}

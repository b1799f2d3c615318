import type { Encoded } from '../../shared/formats/apple-file/encode';
import type { AppleFileLayout } from '../../shared/formats/apple-file/layout';
import type { ByteRange } from '../../shared/model/bytes';
import type { Notice } from '../../shared/model/job';
import type { MacFile } from '../../shared/model/mac-file';
import type { ConvertOptions, NameRulesId } from '../../shared/model/options';
import type { HeaderStyle, NameShape, ServerEscapes } from '../../shared/naming/types';
import type { FileRef } from './file-ref';

export interface HeaderFile extends FileRef {
  /** A header convention's style, or `none`: its name follows no convention. */
  style: HeaderStyle | 'none' | (string & {});
  /** It has a header's name and no content. */
  empty?: boolean;
}

/** A sidecar that is no AppleDouble header. */
export interface SidecarFile extends FileRef {
  /** Which of the data file's sidecars it is, in its format's terms. Netatalk 2's are `::EA` and `::EA::name`. */
  suffix: string;
  /** Missing for Netatalk 2. */
  format?: string;
  /** It serves this many data files, and is no one's own. */
  sharedBy?: number;
}

/** The files that make up one Mac file on disk. Plain data, so that it can pass between threads. */
export interface Location {
  kind: 'file' | 'folder';
  /** The data file, AppleSingle file or folder. An orphan header has none. */
  path?: string;
  /** The name on disk; for an orphan, the name that its data file would have. */
  name: string;
  /** In order of precedence. */
  headers: HeaderFile[];
  attributeFiles?: SidecarFile[];
  /** For the data file or folder, when it lies in a container. */
  member?: FileRef['member'];
  /** It has sidecars in a layout that is recognised and not read, so it must stay as it is. */
  unread?: { format: string; files: FileRef[] };
  /** The data file is the header of a symbolic link. */
  describesLink?: boolean;
  /** The data file is a header that has no data file of its own, and no fork. */
  stale?: boolean;
  /** The folder belongs to a Netatalk 2 share, whose names are escaped. */
  escapes?: ServerEscapes;
  /** The data file is only data, whatever it starts with. */
  opaque?: boolean;
  /** For a folder, whose time on disk changes as soon as its contents do. */
  modifiedMs?: number;
}

/** A file that goes with the data file. */
export interface Companion {
  /** Relative to the data file's folder and `/`-separated, as `headerPath` gives it. */
  path: string;
  content: Encoded;
  /** How a reader takes it: as a header, or as another sidecar. */
  role: { style: HeaderStyle | (string & {}) } | Pick<SidecarFile, 'suffix' | 'format'>;
}

/** How one Mac file is to lie on disk. */
export interface FileLayout {
  /** The main file's content, when that is not simply the data fork. */
  body?: Encoded;
  /** The main file's content, where it has to be worked out as it is written. */
  stream?: () => Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  /** Native attributes of the main file, the most important first. */
  attributes?: Map<string, ByteRange>;
  /** The one of them that no companion can stand in for. */
  essential?: string;
  companions: Companion[];
  /**
   * The companions to write instead when the volume has no room for these attributes. Without it, or when
   * it returns nothing, the item fails.
   */
  overflow?(rest: Map<string, ByteRange>): Companion[] | undefined;
  /** It has fixed fields and no carrier, so a blank comment or lock that it drops is no loss. */
  hasFixedFields?: boolean;
  /** What a reader will make of it. Every difference from the source is reported as a loss. */
  readsBackAs: MacFile;
  /** Whether an existing AppleSingle file or header has the generation and shape that would be written. */
  matches?(layout: AppleFileLayout): boolean;
  /** Whether a file in this form, with these attributes and sidecars, serves the target though it differs. */
  acceptsAsItIs?: (from: string, attributes: string[], sidecars: (AppleFileLayout | undefined)[]) => boolean;
  /** What the target's other readers will not see of it. */
  notices?: Notice[];
  /** Whether a server's clients would miss any of these attributes once `overflow` has taken them. */
  hidesOverflow?(rest: ReadonlyMap<string, ByteRange>): boolean;
}

/** Where a file is going. */
export interface Placement {
  /** The main file's name on disk, with any suffix and escapes. */
  name: string;
  /** It is the item that an archive is made of. */
  isTop?: boolean;
  /** The rules of the volume, where it is known. */
  names?: NameRulesId;
  /** The time that it has on disk. Some volumes cannot hold the file's own. */
  modifiedMs: number;
}

export interface Store {
  /** `mayOverflow`: the file's attributes could be too big for the volume. */
  shape(
    file: { kind: MacFile['kind']; mayOverflow: boolean; resourceBytes: number },
    options: ConvertOptions,
  ): NameShape;
  escapes?: ServerEscapes;
  /** Even a plain file may lose something in it, such as a date, and so is not just copied. */
  laysPlainFiles?: boolean;
  /** Writes nothing and reads no fork. Throws `too-large` for a fork that the format cannot count. */
  lay(file: MacFile, placement: Placement, options: ConvertOptions): FileLayout;
}

/** @deprecated Use `FileLayout`. */
export type { FileLayout as Laid };

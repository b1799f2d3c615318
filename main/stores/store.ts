import type { Encoded } from '../../shared/formats/apple-file/encode';
import type { ByteRange } from '../../shared/model/bytes';
import type { MacFile } from '../../shared/model/mac-file';
import type { ConvertOptions } from '../../shared/model/options';
import type { HeaderStyle, NameShape, ServerEscapes } from '../../shared/naming/types';

export interface HeaderFile {
  path: string;
  /** `none`: its name follows no convention. */
  style: HeaderStyle | 'none';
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
  /** Netatalk 2's attribute files. `suffix` is what follows the data file's name: `::EA`, `::EA::name`. */
  attributeFiles?: { suffix: string; path: string }[];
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
  /** How a reader takes it: as a header, or as one of Netatalk 2's attribute files. */
  role: { style: HeaderStyle } | { suffix: string };
}

/** How one Mac file is to lie on disk. */
export interface Laid {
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
  /** What a reader will make of it. Every difference from the source is reported as a loss. */
  readsBackAs: MacFile;
}

/** Where a file is going. */
export interface Placement {
  /** The main file's name on disk, with any suffix and escapes. */
  name: string;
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
  /** Writes nothing and reads no fork. Throws `too-large` for a fork that the format cannot count. */
  lay(file: MacFile, placement: Placement, options: ConvertOptions): Laid;
}

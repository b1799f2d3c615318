import type { MacFile } from '../../../shared/model/mac-file';
import type { NameEncoding } from '../../../shared/model/options';

/** A format that holds exactly one Mac file. */
export interface FileWrapper {
  /**
   * The file as it will read back. The plan lists every difference from the source as a loss,
   * and the output is verified against this. Throws `too-large` for a fork that the format cannot count.
   */
  project(file: MacFile, options: WrapOptions, wrapperName?: string): MacFile;
  /** Each chunk is written before the next is asked for. */
  encode(file: MacFile, options: WrapOptions): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export interface WrapOptions {
  carry: boolean;
  encoding: NameEncoding;
}

/** The kind of container that reads an output back, and the extension that the output gets, with its dot. */
export interface WrittenContainer {
  id: string;
  extension: string;
}

// What the description of a format says. formats.ts lists the descriptions.
import type { AppleFile } from '../../shared/formats/apple-file/decode';
import type { ByteRange } from '../../shared/model/bytes';
import type { Damage } from '../../shared/model/errors';
import type { FormatSummary, TargetSummary } from '../../shared/model/format-summary';
import type { Notice } from '../../shared/model/job';
import type { MacMetadata } from '../../shared/model/mac-file';
import type { ConvertOptions, NameCodeId, ReadingChoices } from '../../shared/model/options';
import type { ServerEscapes } from '../../shared/naming/types';
import type { FileKind } from '../platform/files';
import type { WrittenContainer } from './containers/wrapper';
import type { ContainerKind } from './containers/listing';
import type { ServerLayer } from './servers/reading';
import type { ArchiveSink } from './sink';
import type { Store } from './store';

export interface Format extends FormatSummary {
  /** Other words that `--to` takes for it, besides its id and title. */
  aliases?: string[];
  /** The AppleDouble headers that it puts with a data file. */
  headers?: HeaderConvention[];
  /** The other files that it puts with a data file. */
  sidecars?: Sidecars;
  /** Takes its own out of a file's native attributes, and decodes them. */
  takeAttributes?: (attributes: Map<string, ByteRange>) => ServerLayer | undefined;
  /** The host keeps a creation date and a lock for its files, outside their attributes. */
  hostInfo?: 'read' | 'read-write';
  /** What it spells in a file's name, which is decoded only on request. */
  nameCode?: NameCode;
  /** For a file that holds others. */
  container?: ContainerKind;
  /** For a format that encloses the data fork in a file of its own making. */
  file?: {
    extension: string;
    /** It says how long it is, so a copy that was cut short shows. */
    declaresLength: boolean;
    /** What it starts with. */
    magic?: Uint8Array;
  };
  target?: TargetDescription;
}

export interface TargetDescription extends TargetSummary {
  load(options: ConvertOptions): TargetStores | Promise<TargetStores>;
  /** Fills in options that were left out, from what the folders to be written to hold already. */
  adapt?(options: ConvertOptions, folders: readonly string[], thorough: boolean): Adapted | undefined;
}

export interface Adapted {
  options: ConvertOptions;
  notice?: Notice;
}

export interface TargetStores {
  /** For Mac files. */
  files: Store;
  /** For folders, and plain files that only need their name kept: neither can go inside a wrapper. */
  others: Store;
  /** The format that reads `files` back, where the ordinary reader cannot. */
  wrapper?: WrittenContainer;
  /** Each named item goes whole into one such container. */
  archive?: ArchiveSink;
}

/** A folder that holds metadata for the files beside it. */
export interface SidecarFolder {
  name: string;
  ignoresCase?: boolean;
  /** It repeats the whole tree beside it, and holds the metadata of the folders below too. */
  isTree?: boolean;
  /** How the names beside it are spelled. */
  escapes?: ServerEscapes;
}

export interface HeaderConvention {
  /** Unique among all formats. */
  style: string;
  /** Missing for a header that lies beside its data file. */
  folder?: SidecarFolder;
  /** Undefined for a name that is no such header's. */
  dataName(headerName: string): string | undefined;
  headerName(dataName: string): string;
  /** The name of a folder's own header, which lies inside that folder. */
  ownName?: string;
  /** The header's name leaves out the data file's extension. */
  byStem?: boolean;
  /** Ordinary files have such names too, so it gives way to the other headers of its file. */
  yields?: boolean;
  /** Mends a decoded header where its writer departs from the format. */
  correct?: (header: AppleFile, content: ByteRange) => void;
}

export interface ListedFile {
  name: string;
  kind: FileKind;
}

/** One folder, on disk or in a container, less the files that another layout has taken. */
export interface FolderListing<Each extends ListedFile> {
  children: readonly Each[];
  choices: ReadingChoices & Partial<Pick<ConvertOptions, 'encoding'>>;
  /** The files in its sidecar folder of this kind. */
  filesIn(folder: SidecarFolder): Each[];
  /** The child of this name, else the only one that has it in another case or normalisation. */
  find(name: string): Each | undefined;
  /** Undefined when it cannot be opened. Such a file must count as a sidecar if it may be one. */
  look<Result>(file: Each, use: (content: ByteRange) => Result): Result | undefined;
  /** Its container could give only a part of it. */
  isDamaged(file: Each): boolean;
}

export interface FoundSidecar<Each extends ListedFile> {
  file: Each;
  dataName: string;
  /** Tells `read` which of the data file's sidecars this is. */
  role: string;
  /** It holds a fork, so it makes a file even where the data file is gone. */
  makesFile?: boolean;
  /** It serves several data files, and goes only once all of them are converted. */
  shared?: boolean;
}

export interface Sidecars {
  /** The folders that they lie in. */
  folders?: SidecarFolder[];
  /** The name of the file that serves all the files of its folder. */
  indexName?: string;
  /** By its name alone, whether a file among the data files may be one. */
  mayBeNamed?: (name: string) => boolean;
  find<Each extends ListedFile>(folder: FolderListing<Each>): Iterable<FoundSidecar<Each>>;
  /** Decodes one data file's sidecars together. Missing for a layout that is only recognised. */
  read?: (files: { role: string; content: ByteRange }[], file: DescribedFile) => Decoded;
  /** Where the sidecar of this role has the Finder info, unless it is named after an attribute or a stream. */
  finderInfoAt?: (role: string) => number | undefined;
  /** What to do about a layout that is only recognised. */
  advice?: string;
}

export interface DescribedFile extends Pick<ConvertOptions, 'encoding'> {
  kind: 'file' | 'folder';
  nameOnDisk: string;
}

/** What one place holds of a file. A carrier is among its attributes, still packed. */
export interface Decoded {
  metadata: MacMetadata;
  damage: Damage[];
  /** The file's name and date, where those on disk are only stand-ins. */
  name?: string;
  modifiedMs?: number;
}

export interface NameCode {
  id: NameCodeId;
  /** Every name is tested: it matches those that are worth decoding, to suggest it if that succeeds. */
  pattern: RegExp;
  /** Undefined for a name that holds no code. */
  decode(
    name: string,
    file: Omit<DescribedFile, 'nameOnDisk'>,
  ): { name: string; entries?: Map<number, Uint8Array> } | undefined;
}

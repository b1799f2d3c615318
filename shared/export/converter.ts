import type { Resource } from '../formats/resource-fork/resource';
import type { ByteRange } from '../model/bytes';
import { type Failure, TwoforkError } from '../model/errors';
import type { NameEncoding } from '../model/options';

export const COPY_KINDS = ['font', 'text', 'picture', 'sound', 'link', 'document'] as const;
export type CopyKind = (typeof COPY_KINDS)[number];

export interface CopyOptions {
  /** Of stored text. */
  encoding: NameEncoding;
  lineEnd: '\n' | '\r\n';
}

/** A Mac file, as converters see it. */
export interface Source {
  name: string;
  /** Empty when the file has none. */
  fileType: string;
  creator: string;
  isAlias: boolean;
  data: ByteRange;
  hasFork: boolean;
  /** From the resource fork, or from the data of a `.dfont` or a bare `.rsrc`. Compressed ones read as expanded. */
  resources: readonly Resource[];
  /** The data is itself a resource fork, so `resources` came from it. */
  dataIsFork: boolean;
  find(type: string, id: number): Resource | undefined;
  options: CopyOptions;
}

/** One file that today's programs open. Listing it is cheap: the work is in `make`. */
export interface Copy {
  kind: CopyKind;
  /** Its name, less the extension. It comes from the file, so it is untrusted. */
  stem: string;
  /** With its dot; empty when nothing is known of the content. */
  extension: string;
  /** Sentences that the user should read, such as what was added or could not be drawn. */
  notes?: string[];
  /** Throws a `TwoforkError` when the content proves damaged or passes a limit. */
  make(): ByteRange;
}

/** A part of a file that gives no copy, since it is damaged, too large or of an unknown kind. */
export interface FailedCopy {
  failure: Failure;
}

export type Listed = Copy | FailedCopy;

export interface Converter {
  /** The copies of a whole file; undefined when it is not this converter's kind. */
  file?(source: Source): Listed[] | undefined;
  /** By resource type. `stem` is the name that `--resources` gives: `PICT 128 Splash`. */
  resources?: Record<string, (resource: Resource, source: Source, stem: string) => Listed[]>;
}

export function isCopy(listed: Listed): listed is Copy {
  return 'make' in listed;
}

/** Lets one bad part fail alone. `label` names it in the message: `resource 'PICT' 128`. */
export function listAlone(label: string, list: () => Listed[]): Listed[] {
  try {
    return list();
  } catch (error) {
    if (!(error instanceof TwoforkError)) throw error;
    const { code, message, advice } = error;
    return [{ failure: { code, message: `No copy of ${label}: ${message}`, advice } }];
  }
}

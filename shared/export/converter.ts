import { CONTENT_LIMITS, requireWithin } from '../formats/content-limits';
import { damaged } from '../formats/cursor';
import { extensionOf, type FileType } from '../formats/file-types/table';
import { type Resource, resourceLabel } from '../formats/resource-fork/resource';
import { type ByteRange, readBytes, readHead } from '../model/bytes';
import { type Failure, TwoforkError } from '../model/errors';
import type { NameEncoding } from '../model/options';
import type { CopyKind } from '../model/copy-counts';

export type { CopyKind };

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
  /** What its content, codes and name say that it is. */
  format: FileType | undefined;
  data: ByteRange;
  /** Of its text, where an attribute names a classic one. */
  statedEncoding: NameEncoding | undefined;
  /** False too for a fork that lists no resources. */
  hasFork: boolean;
  /** The first fault in its resource map, which may have hidden resources. */
  forkDamage: string | undefined;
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
  /** It shows the same content as the copy before it. */
  isSecondForm?: boolean;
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

/** Any other fault is the disk's, and fails the whole file. */
const CONTENT_FAULTS = ['damaged', 'limit', 'unsupported'];

export function isCopy(listed: Listed): listed is Copy {
  return 'make' in listed;
}

/** Runs `attempt`; if that finds bad content, `otherwise` gets the fault. */
export function orElse<Result>(attempt: () => Result, otherwise: (fault: TwoforkError) => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TwoforkError && CONTENT_FAULTS.includes(error.code)) return otherwise(error);
    throw error;
  }
}

/** Lets one bad part fail alone. `label` names it in the message: `resource 'PICT' 128`. */
export function listAlone(label: string, list: () => Listed[]): Listed[] {
  return orElse(list, ({ code, message, advice }) => [
    { failure: { code, message: `No copy of ${label}: ${message}`, advice } },
  ]);
}

export function listResource(resource: Resource, list: () => Listed[]): Listed[] {
  return listAlone(resourceLabel(resource), () => {
    if (resource.damaged) throw damaged('It is cut short.');
    // A compressed resource is expanded by its first reading, so any fault in that shows here.
    readHead(resource.data, 1);
    return list();
  });
}

export function readWhole(data: ByteRange): Uint8Array {
  requireWithin(data.length, CONTENT_LIMITS.fileBytes, 'byte');
  return readBytes(data);
}

/** The name less its extension, where that is one of its format's: `Logo.pict`, but not `Logo 1.2`. */
export function stemOf({ name, format }: Source): string {
  const extension = extensionOf(name);
  return format?.extensions.includes(extension) ? name.slice(0, -extension.length) : name;
}

/** The data as it is, with its own extension if that is right, or else with its format's. */
export function dataCopy(source: Source, kind: CopyKind, notes?: string[]): Copy {
  const { name, format, data } = source;
  const stem = stemOf(source);
  const extension = name.slice(stem.length) || (format?.extensions[0] ?? '');
  return { kind, stem, extension, notes, make: () => data };
}

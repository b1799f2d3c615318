// twofork/codec: the Mac formats from and to bytes in memory, with nothing of Node. docs/library.md explains it.
import { decodeAppleFile } from '../../../shared/formats/apple-file/decode';
import type { AppleFileKind } from '../../../shared/formats/apple-file/layout';
import { decodeBinHex as binHexFiles } from '../../../shared/formats/binhex/decode';
import { assemble } from '../../../shared/formats/carrier/pack';
import { decodeMacBinary as macBinaryFiles, isMacBinary } from '../../../shared/formats/macbinary/decode';
import { decodeResourceFork } from '../../../shared/formats/resource-fork/decode';
import { encodeResourceFork } from '../../../shared/formats/resource-fork/encode';
import { type ByteRange, joinBytes, NO_BYTES, rangeOf, readBytes } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { emptyMetadata } from '../../../shared/model/mac-file';
import { decodeMacRoman, encodeMacRoman } from '../../../shared/model/text';
import { appleSingleFor } from '../../stores/layouts/single/encode';
import { macosHeaderFor } from '../../stores/layouts/double/encode';
import { nameOfSingle } from '../../stores/layouts/single/names';
import { wrapper as binHex } from '../../stores/containers/binhex/write';
import { type ClassicFacts, classicMetadata } from '../../stores/containers/classic-metadata';
import { decodeWrappedName } from '../../stores/containers/classic-name';
import type { FileWrapper } from '../../stores/containers/wrapper';
import { wrapper as macBinary } from '../../stores/containers/macbinary/write';
import { layerOf } from '../../stores/layer';
import {
  bytesOf,
  copyOf,
  fromModel,
  type MacFile,
  type NewMacFile,
  notA,
  requireWhole,
  toModel,
} from './mac-file';

export { type ErrorCode, TwoforkError } from '../../../shared/model/errors';
export { type UsableCopies, usableCopies, type UsableCopy } from './usable-copies';
export type { MacFile, NewMacFile };

export interface Resource {
  /** Four characters. In an Apple IIgs fork, which is only decoded, a number such as `$8012`. */
  type: string;
  id: number;
  name?: string;
  /** Any of `systemHeap`, `purgeable`, `locked`, `protected`, `preload` and `compressed`. */
  flags?: string[];
  data: Uint8Array;
}

const joinRanges = (ranges: ByteRange[]): Uint8Array =>
  copyOf(joinBytes(ranges.map((range) => readBytes(range))));
/** An encoder or decoder may reuse a chunk's memory for the next. */
const joinChunks = (chunks: Iterable<Uint8Array>): Uint8Array =>
  copyOf(joinBytes(Array.from(chunks, copyOf)));

function decodeApple(bytes: Uint8Array, kind: AppleFileKind, title: string, data?: Uint8Array): MacFile {
  const decoded = decodeAppleFile(rangeOf(bytes));
  if (decoded?.layout.kind !== kind) return notA(title);
  const { metadata, damage, carrier: packed } = layerOf('', 'header', decoded.metadata, decoded.damage);
  requireWhole(damage);
  const carrier = packed?.decoded;
  // Bytes in memory have no name or date on disk that could have changed since they were written.
  const name = nameOfSingle(metadata, '', 'auto') || (carrier?.name.written ?? '');
  const modifiedMs = carrier?.modifiedMs.written ?? 0;
  const dataFork = data ? rangeOf(data) : decoded.dataFork;
  return fromModel(assemble({ kind: 'file', name, modifiedMs, dataFork, metadata, wrapped: true }, carrier));
}

export function decodeAppleSingle(bytes: Uint8Array): MacFile {
  return decodeApple(bytes, 'single', 'AppleSingle');
}

export function encodeAppleSingle(file: NewMacFile): Uint8Array {
  return joinRanges(appleSingleFor(toModel(file), { carry: true }).encoded);
}

/** `dataFork` is the content of the file that the header goes with. */
export function decodeAppleDouble(header: Uint8Array, dataFork?: Uint8Array): MacFile {
  return decodeApple(header, 'double', 'an AppleDouble header', dataFork);
}

/** The `._` file, as macOS takes it. The data fork goes beside it as it is. */
export function encodeAppleDouble(file: NewMacFile): Uint8Array {
  const model = toModel(file);
  return joinRanges(macosHeaderFor(model, { carry: true }, model).encoded);
}

function classicFile(facts: ClassicFacts, dataFork: ByteRange, resourceFork: ByteRange): MacFile {
  const metadata = { ...emptyMetadata(), ...classicMetadata(facts), resourceFork };
  return fromModel({ ...metadata, name: decodeWrappedName({ name: facts.name }, 'auto').name, dataFork });
}

function onlyFile(files: MacFile[], title: string): MacFile {
  if (files.length < 2) return files[0] ?? notA(title);
  throw new TwoforkError(
    'unsupported',
    `It holds ${files.length} files, one after another.`,
    'Convert it with the library or the command.',
  );
}

function encodeClassic({ encode }: FileWrapper, file: NewMacFile): Uint8Array {
  return joinChunks(encode(toModel(file), { carry: false, encoding: 'auto' }) as Iterable<Uint8Array>);
}

export function decodeMacBinary(bytes: Uint8Array): MacFile {
  const content = rangeOf(bytes);
  const files = Array.from(isMacBinary(content, true) ? macBinaryFiles(content) : [], (file) => {
    requireWhole(file.damage);
    return classicFile({ ...file.header, comment: file.comment }, file.dataFork, file.resourceFork);
  });
  return onlyFile(files, 'MacBinary');
}

/** MacBinary III. It has no place for attributes, most entries, or a name of over 31 bytes. */
export function encodeMacBinary(file: NewMacFile): Uint8Array {
  return encodeClassic(macBinary, file);
}

export function decodeBinHex(bytes: Uint8Array): MacFile {
  const files = Array.from(binHexFiles(rangeOf(bytes)), (file) => {
    const forks = [file?.dataFork, file?.resourceFork].map((fork) =>
      rangeOf(fork ? joinChunks(fork) : NO_BYTES),
    );
    requireWhole(file?.damage ?? [{ message: 'it is cut short in its header' }]);
    return classicFile(file as ClassicFacts, ...(forks as [ByteRange, ByteRange]));
  });
  return onlyFile(files, 'BinHex');
}

/** BinHex 4. It holds the name, type, creator, Finder flags and both forks, and nothing else. */
export function encodeBinHex(file: NewMacFile): Uint8Array {
  return encodeClassic(binHex, file);
}

/** An empty fork has no resources. */
export function decodeResourceMap(fork: Uint8Array): Resource[] {
  const { format, resources, damage } = decodeResourceFork(rangeOf(fork));
  if (format === 'other') notA('a resource map');
  requireWhole(damage);
  return resources.map(({ type, id, name, flags, data }) => ({
    type,
    id,
    name: name && decodeMacRoman(name),
    flags,
    data: bytesOf(data),
  }));
}

export function encodeResourceMap(resources: readonly Resource[]): Uint8Array {
  const spelled = resources.map(({ name, flags = [], ...rest }) => {
    const bytes = name === undefined ? undefined : encodeMacRoman(name);
    if (name !== undefined && !bytes)
      throw new TypeError(`A resource's name is Mac OS Roman, unlike "${name}".`);
    return { ...rest, flags, name: bytes };
  });
  return copyOf(encodeResourceFork(spelled));
}

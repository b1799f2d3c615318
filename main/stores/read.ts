// The one reader: whatever files a location names, it yields one MacFile.
import { basename } from 'node:path';
import { type AppleFile, decodeAppleFile } from '../../shared/formats/apple-file/decode';
import { type AppleFileLayout, appleFileKind, MAGIC_LENGTH } from '../../shared/formats/apple-file/layout';
import { assemble, type Sighting } from '../../shared/formats/carrier/pack';
import { type ByteRange, EMPTY_RANGE, readBytes, readHead, sameBytes } from '../../shared/model/bytes';
import { decodeName } from '../../shared/model/encodings';
import { type Damage, TwoforkError } from '../../shared/model/errors';
import type { Notice } from '../../shared/model/job';
import { LIMITS } from '../../shared/model/limits';
import { emptyMetadata, EntryId, type MacFile, type MacMetadata } from '../../shared/model/mac-file';
import type { NameEncoding, Storage } from '../../shared/model/options';
import { encodeRawName, hasRawBytes } from '../../shared/model/text';
import { unescapeServerName } from '../../shared/naming/server-escapes';
import type { Arena } from '../platform/arena';
import { platform } from '../platform/current';
import { close, contentOf, headedContentOf, type OpenFile, openExisting } from '../platform/files';
import { nameOfSingle, timeOfSingle } from './apple-files';
import { attributeLayers, decodeHeader, type Layer, layerOf } from './layers';
import { keepLoser, mergeInto, recordsConflict } from './merge';
import { escapesOfBareFile, readAttributeFiles } from './servers/reading';
import type { HeaderFile, Location } from './store';

export interface Part extends OpenFile {
  role: 'data' | 'single' | 'header' | 'attributes';
  content: ByteRange;
  layout?: AppleFileLayout;
}

export interface Stored {
  file: MacFile;
  from: Storage;
  /** The main file or folder first, unless it is an orphan. */
  parts: Part[];
  /** The main file's native attributes, as they are on disk. */
  attributes: ReadonlyMap<string, ByteRange>;
  notices: Notice[];
  /** When there is any, `file` is only what was readable. */
  damage: (Damage & { path: string })[];
  /** Headers that lost a disagreement. They are never removed. */
  overruled: string[];
  /** The forks can be read until this is called. */
  close(): void;
}

export interface ReadOptions {
  encoding: NameEncoding;
  /** Read these in place of the main file's own: they are about to become its own. */
  attributes?: ReadonlyMap<string, ByteRange>;
  /** The caller will not read the data, so none of it is read ahead. */
  metadataOnly?: boolean;
  /** Where small files' bytes go. */
  arena?: Arena;
}

const NO_ATTRIBUTES: ReadonlyMap<string, ByteRange> = new Map();

function openPart(
  stored: Stored,
  path: string,
  role: Part['role'],
  kind: Location['kind'],
  { metadataOnly, arena }: ReadOptions,
): Part {
  const file = openExisting(path);
  const part: Part = { path, fd: file.fd, stats: file.stats, role, content: EMPTY_RANGE };
  stored.parts.push(part);
  if (kind === 'folder' ? !file.stats.isDirectory() : !file.stats.isFile()) {
    throw new TwoforkError('source-changed', `It is no longer an ordinary ${kind}.`);
  }
  if (kind === 'file')
    part.content = (metadataOnly && role === 'data' ? headedContentOf : contentOf)(file, arena);
  return part;
}

function merge(stored: Stored, winner: MacMetadata, winnerName: string, layers: Layer[]): void {
  for (const layer of layers) {
    const disputed = mergeInto(winner, layer.metadata);
    if (disputed.length === 0) continue;
    if (layer.place === 'header') stored.overruled.push(layer.path);
    stored.notices.push({
      code: 'conflict',
      message:
        `Conflict: ${describeLayer(layer)} and ${winnerName} disagree on ${disputed.join(', ')}. ` +
        `Twofork used ${winnerName}, and kept the other values as org.twofork.conflict attributes.`,
    });
  }
}

function describeLayer({ place, path }: Layer): string {
  if (place === 'attributes') return 'its native attributes';
  return `"${/(\.AppleDouble|__MACOSX)[\\/].*$/s.exec(path)?.[0] ?? basename(path)}"`;
}

/** Joins the layers, then unpacks the carrier against the result. */
function assembleLayers(stored: Stored, layers: Layer[], sighting: Omit<Sighting, 'metadata'>): MacFile {
  const first = layers[0];
  const others = layers.slice(1);
  const metadata = first?.metadata ?? emptyMetadata();
  if (first && others.length > 0) merge(stored, metadata, describeLayer(first), others);
  const carrier = layers.find((layer) => layer.carrier)?.carrier;
  for (const { carrier: other } of others) {
    if (carrier && other && !sameBytes(other.bytes, carrier.bytes))
      keepLoser(metadata, 'carrier', other.bytes);
  }
  const { kind, name, modifiedMs, dataFork, wrapped } = sighting;
  return assemble({ kind, name, modifiedMs, dataFork, wrapped, metadata }, carrier?.decoded);
}

/** A header should hold no data fork. One that does gives an orphan its data, and is kept otherwise. */
function takeStrayData(header: AppleFile, isOrphan: boolean): ByteRange | undefined {
  const { dataFork } = header;
  if (dataFork.length === 0) return undefined;
  if (isOrphan) return dataFork;
  if (dataFork.length > LIMITS.metadataBytes) {
    header.damage.push({
      message: 'entry 1 (data fork) does not belong in a header',
      entryId: EntryId.dataFork,
    });
  } else header.metadata.entries.set(EntryId.dataFork, readBytes(dataFork));
  return undefined;
}

function read(stored: Stored, location: Location, options: ReadOptions): void {
  const { kind, path } = location;
  const main = path === undefined ? undefined : openPart(stored, path, 'data', kind, options);
  if (main) stored.attributes = options.attributes ?? platform().readAttributes(main);
  const { layers, server } = attributeLayers(path ?? '', stored.attributes);
  let dataFork = main?.content ?? EMPTY_RANGE;
  let isOrphan = !main && location.headers.length > 0;

  const addHeader = (part: Part, style: HeaderFile['style']): void => {
    const header = decodeHeader(part.content, style, server);
    part.layout = header.layout;
    dataFork = takeStrayData(header, isOrphan && kind === 'file' && dataFork.length === 0) ?? dataFork;
    layers.push(layerOf(part.path, 'header', header.metadata, header.damage));
  };
  for (const header of location.headers)
    addHeader(openPart(stored, header.path, 'header', 'file', options), header.style);
  const attributeFiles = location.attributeFiles?.map((file) => ({
    suffix: file.suffix,
    content: openPart(stored, file.path, 'attributes', 'file', options).content,
  }));
  const indexed = attributeFiles && readAttributeFiles(attributeFiles);
  if (indexed)
    layers.push(
      layerOf(location.attributeFiles?.[0]?.path ?? '', 'header', indexed.metadata, indexed.damage),
    );

  // A copy that already records a disagreement is the outcome of an earlier conversion, and stands.
  if (layers.length > 1)
    layers.sort((a, b) => Number(recordsConflict(b.metadata)) - Number(recordsConflict(a.metadata)));

  const isOpaque = location.opaque || layers.some((layer) => layer.carrier?.decoded.opaqueData);
  const wrapper = isOpaque ? undefined : appleFileKind(readHead(dataFork, MAGIC_LENGTH));
  if (main && wrapper === 'double') {
    main.role = 'header';
    isOrphan = true;
    dataFork = EMPTY_RANGE;
    addHeader(main, 'none');
  }

  const isNetatalk2 = location.headers.some(({ style }) => style === 'netatalk2');
  const escapes = server?.server ?? location.escapes ?? (main && escapesOfBareFile(main, location.name));
  const onDisk = escapes ? unescapeServerName(escapes, location.name) : location.name;
  const timeOnDisk = location.modifiedMs ?? stored.parts[0]?.stats.mtimeMs ?? Date.now();
  const single = main && wrapper === 'single' ? decodeAppleFile(dataFork) : undefined;

  if (main && single) {
    main.role = 'single';
    main.layout = single.layout;
    const inner = layerOf(main.path, 'single', single.metadata, single.damage);
    stored.from = 'single';
    stored.file = assembleLayers(stored, [inner], {
      kind,
      name: nameOfSingle(inner.metadata, onDisk, options.encoding),
      modifiedMs: timeOfSingle(inner.metadata, timeOnDisk),
      dataFork: single.dataFork,
      wrapped: true,
    });
    // What the host attached to the wrapper, such as a quarantine mark, passes to the file inside.
    merge(stored, stored.file, 'the AppleSingle file', layers);
    layers.push(inner);
  } else {
    const wrapped = layers.some(({ place }) => place === 'header');
    const first = layers[0]?.metadata;
    const modifiedMs =
      isOrphan && first && !layers[0]?.carrier ? timeOfSingle(first, timeOnDisk) : timeOnDisk;
    stored.file = assembleLayers(stored, layers, { kind, name: onDisk, modifiedMs, dataFork, wrapped });
    if (server) stored.from = server.server;
    else if (isNetatalk2) stored.from = 'netatalk2';
    else if (wrapped && !isFallbackOf(stored, location)) stored.from = 'double';
    else if (layers.length > 0) stored.from = 'native';
  }
  decodeRawFileName(stored.file, options.encoding);
  for (const layer of layers)
    for (const damage of layer.damage) stored.damage.push({ ...damage, path: layer.path });
  if (isOrphan && kind === 'file') {
    const data = dataFork.length > 0 ? 'its data comes from the header' : 'its data fork is empty';
    stored.notices.push({ code: 'orphan', message: `Orphan header: it has no data file, so ${data}.` });
  }
}

/** Native storage whose `._` file holds only what did not fit. */
function isFallbackOf({ attributes }: Stored, { headers }: Location): boolean {
  return attributes.size > 0 && headers.length === 1 && headers[0]?.style === 'dot';
}

/** A Mac file's name that is not UTF-8 becomes text, and its bytes become the real name entry. */
export function decodeRawFileName(file: MacFile, encoding: NameEncoding): void {
  if (file.plain || !hasRawBytes(file.name)) return;
  const bytes = encodeRawName(file.name);
  file.name = decodeName(bytes, encoding);
  if (!file.entries.has(EntryId.realName)) file.entries.set(EntryId.realName, bytes);
}

/** Reads as much as can be read: the caller decides what to do about `damage`. */
export function readStored(location: Location, options: ReadOptions): Stored {
  const parts: Part[] = [];
  const stored = {
    from: 'plain',
    parts,
    attributes: NO_ATTRIBUTES,
    notices: [],
    damage: [],
    overruled: [],
    close: () => parts.splice(0).forEach(close),
  } as Omit<Stored, 'file'> as Stored;
  try {
    read(stored, location, options);
    return stored;
  } catch (error) {
    stored.close();
    throw error;
  }
}

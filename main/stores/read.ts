// The one reader: whatever files a location names, it yields one MacFile.

import { type AppleFile, decodeAppleFile } from '../../shared/formats/apple-file/decode';
import { appleFileKindOf } from '../../shared/formats/apple-file/layout';
import { assemble } from '../../shared/formats/carrier/pack';
import { type ByteRange, EMPTY_RANGE, readBytes } from '../../shared/model/bytes';
import { decodeName } from '../../shared/model/encodings';
import type { Damage } from '../../shared/model/errors';
import type { Notice } from '../../shared/model/job';
import { LIMITS } from '../../shared/model/limits';
import { emptyMetadata, EntryId, type MacFile } from '../../shared/model/mac-file';
import type { NameEncoding, Storage } from '../../shared/model/options';
import { encodeRawName, hasRawBytes } from '../../shared/model/text';
import { unescapeServerName } from '../../shared/naming/server-escapes';

import { platform } from '../platform/current';

import { nameOfSingle, timeOfSingle } from './apple-files';
import { attributeLayers, decodeHeader, type Layer, layerOf } from './layers';
import { carrierOf, mergeLayers, recordsConflict } from './merge';
import { type Part, type PartOptions, Parts } from './parts';
import { escapesOfBareFile, readAttributeFiles, type ServerLayer } from './servers/reading';
import type { HeaderFile, Location } from './store';

export type { Part };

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

export interface ReadOptions extends PartOptions {
  encoding: NameEncoding;
  /** Read these in place of the main file's own: they are about to become its own. */
  attributes?: ReadonlyMap<string, ByteRange>;
}

export const NO_ATTRIBUTES: ReadonlyMap<string, ByteRange> = new Map();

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

/** What has been found of one file so far. */
class Reading {
  private readonly main: Part | undefined;
  private readonly layers: Layer[];
  private readonly server: ServerLayer | undefined;
  private dataFork: ByteRange;
  private isOrphan: boolean;

  constructor(
    private readonly stored: Stored,
    private readonly parts: Parts,
    private readonly location: Location,
    attributes: ReadOptions['attributes'],
  ) {
    const { kind, path } = location;
    this.main = path === undefined ? undefined : parts.open(path, 'data', kind);
    if (this.main) stored.attributes = attributes ?? platform().readAttributes(this.main);
    ({ layers: this.layers, server: this.server } = attributeLayers(path ?? '', stored.attributes));
    this.dataFork = this.main?.content ?? EMPTY_RANGE;
    this.isOrphan = !this.main && location.headers.length > 0;
  }

  private addHeader(part: Part, style: HeaderFile['style']): void {
    const header = decodeHeader(part.content, style, this.server);
    part.layout = header.layout;
    const lacksData = this.isOrphan && this.location.kind === 'file' && this.dataFork.length === 0;
    this.dataFork = takeStrayData(header, lacksData) ?? this.dataFork;
    this.layers.push(layerOf(part.path, 'header', header.metadata, header.damage));
  }

  private addAttributeFiles(files: NonNullable<Location['attributeFiles']>): void {
    const { metadata, damage } = readAttributeFiles(
      files.map(({ suffix, path }) => ({
        suffix,
        content: this.parts.open(path, 'attributes', 'file').content,
      })),
    );
    this.layers.push(layerOf(files[0]?.path ?? '', 'header', metadata, damage));
  }

  private nameOnDisk(): string {
    const { main, location } = this;
    const escapes =
      this.server?.server ?? location.escapes ?? (main && escapesOfBareFile(main, location.name));
    return escapes ? unescapeServerName(escapes, location.name) : location.name;
  }

  private timeOnDisk(): number {
    return this.location.modifiedMs ?? this.parts.list[0]?.stats.mtimeMs ?? Date.now();
  }

  private assembleSingle(main: Part, single: AppleFile, encoding: NameEncoding): void {
    const { stored, layers } = this;
    main.role = 'single';
    main.layout = single.layout;
    const { metadata, dataFork } = single;
    const inner = layerOf(main.path, 'single', metadata, single.damage);
    const name = nameOfSingle(metadata, this.nameOnDisk(), encoding);
    const modifiedMs = timeOfSingle(metadata, this.timeOnDisk());
    stored.from = 'single';
    const sighting = { kind: this.location.kind, name, modifiedMs, dataFork, metadata, wrapped: true };
    stored.file = assemble(sighting, inner.carrier?.decoded);
    // What the host attached to the wrapper, such as a quarantine mark, passes to the file inside.
    if (layers.length > 0) mergeLayers(stored, stored.file, inner, layers);
    layers.push(inner);
  }

  /** Joins the layers, then unpacks the carrier against the result. */
  private assembleLayers(): void {
    const { stored, layers, location, dataFork } = this;
    const first = layers[0];
    const metadata = first?.metadata ?? emptyMetadata();
    const isDatedByHeader = this.isOrphan && first && !first.carrier;
    const modifiedMs = isDatedByHeader ? timeOfSingle(metadata, this.timeOnDisk()) : this.timeOnDisk();
    if (first && layers.length > 1) mergeLayers(stored, metadata, first, layers.slice(1));
    const carrier = layers.length > 1 ? carrierOf(layers, metadata) : first?.carrier?.decoded;
    const wrapped = layers.some(({ place }) => place === 'header');
    const sighting = {
      kind: location.kind,
      name: this.nameOnDisk(),
      modifiedMs,
      dataFork,
      metadata,
      wrapped,
    };
    stored.file = assemble(sighting, carrier);

    if (this.server) stored.from = this.server.server;
    else if (location.headers.some(({ style }) => style === 'netatalk2')) stored.from = 'netatalk2';
    else if (wrapped && !isFallbackOf(stored, location)) stored.from = 'double';
    else if (layers.length > 0) stored.from = 'native';
  }

  gather(): void {
    const { location, layers } = this;
    location.headers.forEach(({ path, style }) =>
      this.addHeader(this.parts.open(path, 'header', 'file'), style),
    );
    if (location.attributeFiles) this.addAttributeFiles(location.attributeFiles);
    // A copy that already records a disagreement is the outcome of an earlier conversion, and stands.
    if (layers.length > 1)
      layers.sort((a, b) => Number(recordsConflict(b.metadata)) - Number(recordsConflict(a.metadata)));
  }

  assemble(encoding: NameEncoding): void {
    const { main } = this;
    const isOpaque = this.location.opaque || this.layers.some((layer) => layer.carrier?.decoded.opaqueData);
    const wrapper = isOpaque ? undefined : appleFileKindOf(this.dataFork);
    if (main && wrapper === 'double') {
      main.role = 'header';
      this.isOrphan = true;
      this.dataFork = EMPTY_RANGE;
      this.addHeader(main, 'none');
    }
    const single = main && wrapper === 'single' ? decodeAppleFile(this.dataFork) : undefined;
    if (main && single) this.assembleSingle(main, single, encoding);
    else this.assembleLayers();
    decodeRawFileName(this.stored.file, encoding);
  }

  report(): void {
    const { damage, notices } = this.stored;
    this.layers.forEach((layer) =>
      layer.damage.forEach((fault) => damage.push({ ...fault, path: layer.path })),
    );
    if (!this.isOrphan || this.location.kind !== 'file') return;
    const data = this.dataFork.length > 0 ? 'its data comes from the header' : 'its data fork is empty';
    notices.push({ code: 'orphan', message: `Orphan header: it has no data file, so ${data}.` });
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
  const parts = new Parts(options);
  const stored: Omit<Stored, 'file'> & Partial<Stored> = {
    file: undefined,
    from: 'plain',
    parts: parts.list,
    attributes: NO_ATTRIBUTES,
    notices: [],
    damage: [],
    overruled: [],
    close: () => parts.close(),
  };
  try {
    const reading = new Reading(stored as Stored, parts, location, options.attributes);
    reading.gather();
    reading.assemble(options.encoding);
    reading.report();
    return stored as Stored;
  } catch (error) {
    parts.close();
    throw error;
  }
}

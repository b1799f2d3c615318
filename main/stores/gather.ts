// Opens the files that a location names, and decodes each into a layer.
import type { AppleFile } from '../../shared/formats/apple-file/decode';
import { type ByteRange, EMPTY_RANGE, rangeOf, readBytes } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { LIMITS } from '../../shared/model/limits';
import { EntryId } from '../../shared/model/mac-file';
import type { NameEncoding } from '../../shared/model/options';
import { attributesOf, type FileRef, NO_ATTRIBUTES, type ReadAhead } from './file-ref';
import { formatOf } from './formats';
import { onceForEachShared } from './latest-shared';
import { attributeLayers, decodeHeader, type Layer, layerOf } from './layers';
import type { Part, Parts } from './parts';
import type { ServerLayer } from './servers/reading';
import { SidecarError } from './sidecar-error';
import { conventionOf } from './sidecar-paths';
import type { HeaderFile, Location, SidecarFile } from './store';

/** The only layout with attribute files in the first release, whose locations name none. */
const FIRST_WITH_ATTRIBUTE_FILES = 'netatalk2';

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

/** Opening a compressed member expands it. */
const sharedMember = onceForEachShared((file): Part | undefined =>
  file.content.length <= LIMITS.metadataBytes
    ? { ...file, role: 'attributes', content: rangeOf(new Uint8Array(readBytes(file.content))) }
    : undefined,
);

export class Gathered {
  readonly main: Part | undefined;
  readonly attributes: ReadonlyMap<string, ByteRange>;
  readonly layers: Layer[];
  readonly server: ServerLayer | undefined;
  dataFork: ByteRange;
  isOrphan: boolean;

  constructor(
    private readonly parts: Parts,
    readonly location: Location,
    { attributes, encoding }: { attributes?: ReadonlyMap<string, ByteRange>; encoding: NameEncoding },
  ) {
    const { kind, path, member, headers, attributeFiles } = location;
    this.main = path === undefined ? undefined : parts.open({ path, member }, 'data', kind);
    this.attributes = this.main ? (attributes ?? attributesOf(this.main)) : NO_ATTRIBUTES;
    ({ layers: this.layers, server: this.server } = attributeLayers(path ?? '', this.attributes));
    this.dataFork = this.main?.content ?? EMPTY_RANGE;
    this.isOrphan = !this.main && (headers.length > 0 || attributeFiles !== undefined);

    if (this.main?.metadata) this.layers.push(layerOf(this.main.path, 'header', this.main.metadata, []));
    headers.forEach((header) => {
      const part = this.openSidecar(header, 'header');
      if (!header.empty || part.content.length > 0) this.addHeader(part, header.style);
    });
    if (attributeFiles) this.addSidecars(attributeFiles, encoding);
  }

  /** The main file turned out to be a header with a free-form name. */
  takeMainAsHeader(main: Part): void {
    main.role = 'header';
    this.isOrphan = true;
    this.dataFork = EMPTY_RANGE;
    this.addHeader(main, 'none');
  }

  private openSidecar(file: FileRef, role: Part['role'], ahead?: ReadAhead): Part {
    try {
      return this.parts.open(file, role, 'file', ahead);
    } catch (error) {
      throw error instanceof TwoforkError ? error : new SidecarError(file.path, error);
    }
  }

  private openShared(file: FileRef): Part {
    const expanded = file.member && sharedMember(file);
    if (expanded) this.parts.list.push(expanded);
    return expanded ?? this.openSidecar(file, 'attributes', 'none');
  }

  private addHeader(part: Part, style: HeaderFile['style']): void {
    const header = decodeHeader(part.content, style, this.server);
    part.layout = header.layout;
    const lacksData = this.isOrphan && this.location.kind === 'file' && this.dataFork.length === 0;
    this.dataFork = takeStrayData(header, lacksData) ?? this.dataFork;
    const layer = layerOf(part.path, 'header', header.metadata, header.damage);
    layer.from = conventionOf(style)?.id;
    layer.times = part.stats;
    layer.oddities = header.oddities;
    this.layers.push(layer);
  }

  private addSidecars(all: readonly SidecarFile[], encoding: NameEncoding): void {
    const formatIn = ({ format = FIRST_WITH_ATTRIBUTE_FILES }: SidecarFile): string => format;
    for (const id of new Set(all.map(formatIn))) {
      const read = formatOf(id)?.sidecars?.read;
      if (!read) throw new TwoforkError('unsupported', `It has files of the unknown layout "${id}".`);
      const files = all
        .filter((file) => formatIn(file) === id)
        .map((file) => ({
          file,
          part: file.sharedBy ? this.openShared(file) : this.openSidecar(file, 'attributes'),
        }));
      const { metadata, damage, name, modifiedMs } = read(
        files.map(({ file, part }) => ({ role: file.suffix, content: part.content })),
        { kind: this.location.kind, nameOnDisk: this.location.name, encoding },
      );
      const own = files.filter(({ file }) => !file.sharedBy).map(({ part }) => part);
      const layer = layerOf((own[0] ?? files[0]?.part)?.path ?? '', 'header', metadata, damage);
      const newest = own.map(({ stats }) => stats).sort((a, b) => b.mtimeMs - a.mtimeMs)[0];
      this.layers.push({
        ...layer,
        from: id,
        paths: own.map(({ path }) => path),
        times: newest,
        name,
        modifiedMs,
      });
    }
  }
}

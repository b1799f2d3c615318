// The one reader: whatever files a location names, it yields one MacFile.
import { type AppleFile, decodeAppleFile } from '../../shared/formats/apple-file/decode';
import { appleFileKindOf } from '../../shared/formats/apple-file/layout';
import type { Carrier } from '../../shared/formats/carrier/carrier';
import { assemble, type AsStored } from '../../shared/formats/carrier/pack';
import { type ByteRange, EMPTY_RANGE, readBytes } from '../../shared/model/bytes';
import { spoiltNameNotice } from '../../shared/model/encodings';
import type { Damage } from '../../shared/model/errors';
import { isHostMark } from '../../shared/model/host-marks';
import type { Notice } from '../../shared/model/job';
import { copyMetadata, emptyMetadata, type MacFile, type MacMetadata } from '../../shared/model/mac-file';
import type { ConvertOptions, NameEncoding, ReadingChoices, Storage } from '../../shared/model/options';
import { unescapeServerName } from '../../shared/naming/server-escapes';
import { chooseName, nameOfSingle, timeOfSingle } from './layouts/single/names';
import { dropAttributes } from './drop';
import { NO_ATTRIBUTES } from './file-ref';
import { formatOf } from './formats';
import { Gathered } from './gather';
import { isForkless } from './header-hints';
import { addHostInfo } from './host-info';
import { type Layer, layerOf } from './layers';
import { carrierOf, holdsAllOf, mergeLayers, showCarried } from './merge';
import { type Part, type PartOptions, Parts } from './parts';
import { byPrecedence } from './precedence';
import { decodeRawFileName } from './raw-name';
import { escapesOfBareFile } from './servers/reading';
import type { Location } from './store';
import { decodeFileName } from './stored-name';

export { decodeRawFileName, NO_ATTRIBUTES, type Part };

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
  /** Sidecars that lost a disagreement. They are never removed. */
  overruled: string[];
  /** For a header that stays a header, stale or a link's: what it holds. `file` is then the plain header itself. */
  held?: MacFile;
  /** It is some layout's own file, or a header that stays one, so `all` makes no Mac file of it. */
  verbatim?: boolean;
  /** Of a pair or native file, as it was found. */
  carrier?: Carrier;
  /** It has metadata that could not be read, so it must stay as it is. */
  unread?: boolean;
  /** `file` is not all that the files hold, or a shared sidecar holds more than they do. */
  needsRewriting?: boolean;
  /** The forks can be read until this is called. */
  close(): void;
}

export interface ReadOptions
  extends PartOptions, ReadingChoices, Partial<Pick<ConvertOptions, 'all' | 'drop'>> {
  encoding: NameEncoding;
  /** Read these in place of the main file's own: they are about to become its own. */
  attributes?: ReadonlyMap<string, ByteRange>;
}

const HIDDEN_FORKS: Notice = {
  code: 'unread',
  message:
    "This disk's driver does not show resource forks, so any that its files have were not read. " +
    'Convert an image of the disk, or mount it with hfsfuse, or with ntfs-3g and its streams.',
  once: true,
};

const isShared = ({ paths }: Layer): boolean => paths?.length === 0;
const hasMacAttributes = (attributes: Stored['attributes']): boolean =>
  ![...attributes.keys()].every(isHostMark);

/** Makes one file of the layers that were gathered. */
class Assembler {
  private layers: Layer[];

  constructor(
    private readonly stored: Stored,
    private readonly found: Gathered,
    private readonly options: ReadOptions,
  ) {
    stored.attributes = found.attributes;
    this.layers = found.layers;
  }

  private nameOnDisk(): string {
    const { main, location, server } = this.found;
    const escapes =
      server?.server ??
      location.escapes ??
      (main && main.fd >= 0 ? escapesOfBareFile(main, location.name) : undefined);
    return escapes ? unescapeServerName(escapes, location.name) : location.name;
  }

  private timeOnDisk(): number {
    return this.found.location.modifiedMs ?? this.stored.parts[0]?.stats.mtimeMs ?? Date.now();
  }

  private fileOf(
    metadata: MacMetadata,
    wrapped: boolean,
    name = this.nameOnDisk(),
    modifiedMs = this.timeOnDisk(),
  ): AsStored {
    return {
      kind: this.found.location.kind,
      name,
      modifiedMs,
      dataFork: this.found.dataFork,
      metadata,
      wrapped,
    };
  }

  /** Its marks keep the names that they have on disk. */
  private assemblePlain(): void {
    const metadata = emptyMetadata();
    this.found.attributes.forEach((value, name) => metadata.attributes.set(name, readBytes(value)));
    this.stored.file = { ...assemble(this.fileOf(metadata, false)), plain: true };
  }

  private assembleSingle(main: Part, single: AppleFile): void {
    const { stored, layers } = this;
    main.role = 'single';
    main.layout = single.layout;
    const { metadata, dataFork } = single;
    const inner = layerOf(main.path, 'single', metadata, single.damage);
    inner.oddities = single.oddities;
    const name = nameOfSingle(metadata, this.nameOnDisk(), this.options.encoding);
    const modifiedMs = timeOfSingle(metadata, this.timeOnDisk());
    stored.from = 'single';
    const asStored = this.fileOf(metadata, true, name, modifiedMs);
    asStored.dataFork = dataFork;
    stored.file = assemble(asStored, inner.carrier?.decoded);
    const notice = chooseName(stored.file, this.nameOnDisk(), this.options.nameFrom);
    if (notice) stored.notices.push(notice);
    // What the host attached to the wrapper, such as a quarantine mark, passes to the file inside.
    if (layers.length > 0) mergeLayers(stored, stored.file, inner, layers);
    layers.push(inner);
  }

  /** Joins the layers, then unpacks the carrier against the result. */
  private assembleLayers(): void {
    const { stored, found } = this;
    if (this.layers.length > 1) {
      this.layers.forEach(showCarried);
      this.layers = byPrecedence(this.layers, found.main?.stats, this.options.prefer);
    }
    // A shared sidecar can outlast its file's conversion, so it is held against the whole file.
    const shared = this.layers.every(isShared) ? [] : this.layers.filter(isShared);
    const layers = shared.length > 0 ? this.layers.filter((layer) => !isShared(layer)) : this.layers;
    const first = layers[0];
    const metadata = first?.metadata ?? emptyMetadata();
    const isDatedByHeader = found.isOrphan && first && !first.carrier;
    const modifiedMs = isDatedByHeader ? timeOfSingle(metadata, this.timeOnDisk()) : first?.modifiedMs;
    if (first && layers.length > 1) mergeLayers(stored, metadata, first, layers.slice(1));
    const carrier = layers.length > 1 ? carrierOf(layers, metadata) : first?.carrier?.decoded;
    const wrapped = layers.some(({ place }) => place === 'header');
    const name = this.layers.find((layer) => layer.name)?.name;
    stored.file = assemble(this.fileOf(metadata, wrapped, name, modifiedMs), carrier);
    stored.carrier = carrier;
    stored.from = this.formOf(layers);
    if (!first || shared.every((layer) => holdsAllOf(stored.file, layer.metadata))) return;
    mergeLayers(stored, stored.file, first, shared);
    stored.file.plain = false;
    stored.needsRewriting = true;
  }

  /** `._` files go with many layouts, so any other sidecar says more. */
  private formOf(layers: Layer[]): Storage {
    const { server, attributes, location } = this.found;
    const sidecars = layers.filter(({ place }) => place === 'header');
    const other =
      server?.server ?? sidecars.find(({ from }) => from !== undefined && from !== 'double')?.from;
    if (other !== undefined) return other;
    const holdsOverflow =
      location.headers.length === 1 && location.headers[0]?.style === 'dot' && hasMacAttributes(attributes);
    if (sidecars.length > 0 && !holdsOverflow) return 'double';
    return layers.length > 0 ? 'native' : 'plain';
  }

  /** A header with no file to describe stays the file that it is, unless it holds a fork. */
  private keepsAsHeader(main: Part): boolean {
    const { describesLink, stale } = this.found.location;
    const header = decodeAppleFile(main.content);
    if (!header || !(describesLink || stale || (!this.options.all && isForkless(header, main.content))))
      return false;
    const { metadata, carrier } = layerOf(main.path, 'header', copyMetadata(header.metadata), []);
    this.stored.held = assemble({ ...this.fileOf(metadata, true), dataFork: EMPTY_RANGE }, carrier?.decoded);
    main.layout = header.layout;
    this.stored.notices.push(
      describesLink
        ? {
            code: 'note',
            message:
              'It is the header of a symbolic link, which can hold no metadata itself, so it stays beside the link.',
          }
        : {
            code: 'orphan',
            message:
              'Stale header: it has no data file and no fork, so it stays a header. With --all it becomes an empty file.',
          },
    );
    return true;
  }

  assemble(): void {
    const { stored, found, options } = this;
    const { main, location } = found;
    const isCarried = this.layers.some((layer) => layer.carrier?.decoded.opaqueData);
    const isWhole = location.member?.literal;
    const wrapper = location.opaque || isCarried || isWhole ? undefined : appleFileKindOf(found.dataFork);
    const isAlone = !isCarried && this.layers.every(({ place }) => place === 'attributes');
    const stays =
      main && isAlone && (wrapper === 'double' || location.describesLink) && this.keepsAsHeader(main);
    if (stays || location.opaque) stored.verbatim = true;
    if (main && wrapper === 'double' && !stays) found.takeMainAsHeader(main);

    const single = main && wrapper === 'single' ? decodeAppleFile(found.dataFork) : undefined;
    if (main && single) this.assembleSingle(main, single);
    else if (stays || (isAlone && !found.isOrphan && !hasMacAttributes(found.attributes)))
      this.assemblePlain();
    else this.assembleLayers();

    const hasOwnName =
      stays || single || location.member?.literal || this.layers.some(({ carrier }) => carrier);
    const named = hasOwnName ? undefined : decodeFileName(stored.file, options, stored.notices);
    if (named && stored.from === 'plain') stored.from = named;
    decodeRawFileName(stored.file, options.encoding);
    const spoilt = stored.file.name === location.name ? undefined : spoiltNameNotice(stored.file.name);
    if (spoilt) stored.notices.push(spoilt);
    const hostInfo = stored.verbatim ? undefined : main?.member?.hostInfo;
    if (hostInfo) stored.notices.push(...addHostInfo(stored.file, hostInfo));
    // A member is as much a download as its container.
    (main ?? stored.parts[0])?.member?.origin?.marks?.forEach((value, name) => {
      if (!stored.file.attributes.has(name)) stored.file.attributes.set(name, value);
    });
  }

  drop(names: readonly string[]): void {
    const { stored } = this;
    const notices = dropAttributes(stored.file, names);
    if (notices.length === 0) return;
    stored.notices.push(...notices);
    stored.needsRewriting = true;
    if (stored.from === 'plain') stored.from = 'native';
  }

  report(): void {
    const { damage, notices, parts } = this.stored;
    const { location, isOrphan, dataFork } = this.found;
    parts.forEach(({ path, damage: found }) => found?.forEach((fault) => damage.push({ ...fault, path })));
    this.layers.forEach((layer) => {
      layer.damage.forEach((fault) => damage.push({ ...fault, path: layer.path }));
      layer.oddities?.forEach((message) => notices.push({ code: 'note', message }));
    });
    const unread = location.unread && formatOf(location.unread.format);
    if (unread) {
      const message = `It has Mac metadata in the ${unread.title} layout, which Twofork does not read. ${unread.sidecars?.advice}`;
      notices.push({ code: 'unread', message });
    }
    const isForkHidden = location.kind === 'file' && this.found.main?.forkHidden;
    if (isForkHidden || this.found.main?.streamsHidden) notices.push(HIDDEN_FORKS);
    if (unread || isForkHidden) this.stored.unread = true;
    if (!isOrphan || location.kind !== 'file') return;
    const data = dataFork.length > 0 ? 'its data comes from the header' : 'its data fork is empty';
    const what = location.headers.length === 0 && location.attributeFiles ? 'fork' : 'header';
    notices.push({ code: 'orphan', message: `Orphan ${what}: it has no data file, so ${data}.` });
  }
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
    const assembler = new Assembler(stored as Stored, new Gathered(parts, location, options), options);
    assembler.assemble();
    if (options.drop) assembler.drop(options.drop);
    assembler.report();
    return stored as Stored;
  } catch (error) {
    parts.close();
    throw error;
  }
}

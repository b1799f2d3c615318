// The one list of formats. Options, help, menus, pairing and watching all come from it.
import { TwoforkError } from '../../shared/model/errors';
import type { FormatSummary } from '../../shared/model/format-summary';
import { binaryIIFormat } from './containers/binary-ii/format';
import { binHexFormat } from './containers/binhex/format';
import { diskImageFormat } from './containers/disks/format';
import { hfsImage } from './containers/hfs/format';
import { macBinaryFormat } from './containers/macbinary/format';
import { mimeFormat } from './containers/mime/format';
import { nuFxFormat } from './containers/nufx/format';
import { tarFormat } from './containers/tar/format';
import { unarFormats } from './containers/unar/format';
import { unreadArchiveFormat } from './containers/unread/format';
import { zipFormat } from './containers/zip/format';
import type { Format, TargetDescription } from './format';
import { basilisk, infiniteMac } from './layouts/basilisk/format';
import { cap } from './layouts/cap/format';
import { dave } from './layouts/dave/format';
import { appleDouble } from './layouts/double/format';
import { helios } from './layouts/helios/format';
import { naps } from './layouts/naps/format';
import { nativeAttributes } from './layouts/native/format';
import { netatalk } from './layouts/netatalk/format';
import { netatalk2 } from './layouts/netatalk2/format';
import { pcExchange } from './layouts/pc-exchange/format';
import { percentNames } from './layouts/percent/format';
import { punycodeNames } from './layouts/punycode/format';
import { samba } from './layouts/samba/format';
import { appleSingle } from './layouts/single/format';
import { streamFiles } from './layouts/stream-files/format';
import { synology } from './layouts/synology/format';
import { xinet } from './layouts/xinet/format';

/** In the order in which they are offered, and tried. */
let list: readonly Format[] = [
  appleSingle,
  appleDouble,
  nativeAttributes,
  netatalk2,
  netatalk,
  samba,
  synology,
  dave,
  cap,
  helios,
  xinet,
  basilisk,
  infiniteMac,
  pcExchange,
  streamFiles,
  naps,
  punycodeNames,
  percentNames,
  zipFormat,
  tarFormat,
  ...unarFormats,
  nuFxFormat,
  binaryIIFormat,
  unreadArchiveFormat,
  diskImageFormat,
  hfsImage,
  mimeFormat,
  macBinaryFormat,
  binHexFormat,
];

export function formats(): readonly Format[] {
  return list;
}

/** Adds a format for this thread alone, until the function that it returns is called. */
export function registerFormat(format: Format): () => void {
  list = [...list, format];
  return () => void (list = list.filter((other) => other !== format));
}

/** A table that is worked out from the list once, and again when the list changes. */
export function derived<Table>(make: (all: readonly Format[]) => Table): () => Table {
  let made: { from: readonly Format[]; table: Table } | undefined;
  return () => (made?.from === list ? made : (made = { from: list, table: make(list) })).table;
}

const byId = derived((all) => new Map(all.map((format) => [format.id, format])));

export function formatOf(id: string): Format | undefined {
  return byId().get(id);
}

/** Also for `plain`, and for an id that only a later release knows. */
export function titleOf(id: string): string {
  return formatOf(id)?.title ?? (id === 'plain' ? 'Plain' : id);
}

export const targetFormats = derived((all) => all.filter(({ target }) => target));

export const containerKinds = derived((all) => all.flatMap(({ container }) => container ?? []));

export function targetOf(id: string): TargetDescription {
  const target = formatOf(id)?.target;
  if (target) return target;
  const advice = `Choose one of ${targetFormats()
    .map((format) => format.id)
    .join(', ')}.`;
  throw new TwoforkError('unsupported', `Twofork cannot write "${titleOf(id)}".`, advice);
}

export function formatSummaries(): FormatSummary[] {
  return list.map(({ id, title, family, target }) => ({
    id,
    title,
    family,
    target: target && { hint: target.hint, lossless: target.lossless, options: target.options },
  }));
}

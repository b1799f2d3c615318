// Reads Mac files for looking at: inspect, compare and the window's details.
import { sep } from 'node:path';
import type { ByteRange } from '../../shared/model/bytes';
import { type Damage, type Failure, TwoforkError } from '../../shared/model/errors';
import type { Notice } from '../../shared/model/job';
import type { MacFile } from '../../shared/model/mac-file';
import type { NameEncoding, Storage } from '../../shared/model/options';
import { statIfPresent } from '../platform/files';
import { twoforkHome } from '../platform/home';
import { readStored, type Stored } from '../stores/read';
import { Control } from './control';
import { asError, failureWhile } from './failure';
import { nearestExisting } from './paths';
import { withHostInfo } from './read-source';
import { flatten, type Item } from './scan/item';
import { scanRoots } from './scan/roots';
import type { Scan } from './scan/scan';
import { removeTree } from './spool';

export interface OpenedSource {
  source: string;
  file: MacFile;
  from: Storage;
  parts: { path: string; role: 'data' | 'single' | 'header'; content: ByteRange }[];
  notices: Notice[];
  damage: (Damage & { path: string })[];
  close(): void;
}

export interface Reading {
  encoding: NameEncoding;
  unpack?: boolean;
}

/** The items at a path. Members of containers can be read until `close` is called. */
export async function scanPath(
  path: string,
  { encoding, unpack = false }: Reading,
  only?: string[],
): Promise<{ items: Item[]; close(): void }> {
  const avoid = new Set([twoforkHome()].filter((home) => home !== path));
  const scan: Scan = { encoding, unpack, control: new Control(), avoid, onFound: () => {}, spools: [] };
  const close = (): void => scan.spools.splice(0).forEach(removeTree);
  try {
    const groups = await scanRoots(scan, { paths: [path], only });
    return { items: groups.flatMap(({ items }) => items), close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Throws when it cannot be read at all. */
export function readItem(item: Item, encoding: NameEncoding): Stored {
  if (item.error) throw asError(item.error);
  if (item.kind === 'link')
    throw new TwoforkError('special-file', 'It is a symbolic link.', 'Name the file that it points to.');
  try {
    return readStored(item.location, { encoding });
  } catch (error) {
    throw asError(failureWhile('read it', error));
  }
}

export function openItem(item: Item, encoding: NameEncoding, afterwards?: () => void): OpenedSource {
  const stored = readItem(item, encoding);
  const { source, container } = item;
  // The files of a spool mean nothing to anyone.
  const shownPath = (path: string): string => (container ? source : path);
  return {
    source,
    file: withHostInfo(stored),
    from: container?.from ?? stored.from,
    parts: stored.parts.flatMap(({ path, role, content }) =>
      role === 'attributes' ? [] : [{ path: shownPath(path), role, content }],
    ),
    notices: [...(item.notices ?? []), ...stored.notices],
    damage: [...(item.damage ?? []).map((fault) => ({ ...fault, path: source })), ...stored.damage].map(
      (fault) => ({ ...fault, path: shownPath(fault.path) }),
    ),
    close() {
      stored.close();
      afterwards?.();
    },
  };
}

/** `source` is either half of a pair, any output, or the `source` of a result. Damage is reported, not thrown. */
export async function openSource(source: string, reading: Reading): Promise<OpenedSource> {
  const nearest = nearestExisting(source);
  const isMember = nearest !== source && statIfPresent(nearest)?.isFile() === true;
  const path = isMember ? nearest : source;
  const { items, close } = await scanPath(path, { ...reading, unpack: isMember }, [source]);
  try {
    const all = flatten(items);
    const item =
      all.find((each) => each.source === source) ??
      (isMember ? all.find((each) => each.source.startsWith(source + sep)) : all[0]);
    if (!item) throw new TwoforkError('not-found', 'There is no such file or folder.');
    return openItem(item, reading.encoding, close);
  } catch (error) {
    close();
    throw error;
  }
}

/** Every file and folder under a path, each open only during its visit. Links are passed over. */
export async function visitSources(
  path: string,
  reading: Reading,
  visit: (opened: OpenedSource | { source: string; error: Failure }) => void,
): Promise<void> {
  const { items, close } = await scanPath(path, reading);
  try {
    for (const item of flatten(items).filter(({ kind, source }) => kind !== 'link' || source === path)) {
      let source: OpenedSource;
      try {
        source = openItem(item, reading.encoding);
      } catch (error) {
        visit({ source: item.source, error: failureWhile('read it', error) });
        continue;
      }
      try {
        visit(source);
      } finally {
        source.close();
      }
    }
  } finally {
    close();
  }
}

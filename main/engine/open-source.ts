// Finds Mac files by path, for looking at: inspect, compare, extract and the window's details.
import { dirname } from 'node:path';
import { type Failure, TwoforkError } from '../../shared/model/errors';
import { counted } from '../../shared/model/text';
import { statIfPresent } from '../platform/files';
import { Control } from './control';
import { type OpenedSource, openItem, type Reading } from './details/open-item';
import { failureWhile } from './failure';
import { isWithin, nearestExisting } from './paths';
import { flatten, type Item } from './scan/item';
import { scanRoots } from './scan/roots';
import { scanToRead } from './scan/scan';
import { removeTree } from './spool';

export { type OpenedSource, openItem, readItem, type Reading, readingOf } from './details/open-item';

/** The items at a path. Members of containers can be read until `close` is called. */
export async function scanPath(
  path: string,
  reading: Reading,
  only?: string[],
  control = new Control(),
): Promise<{ items: Item[]; close(): void }> {
  const scan = scanToRead(reading, control);
  scan.avoid.delete(path);
  const close = (): void => scan.spools.splice(0).forEach(removeTree);
  try {
    const groups = await scanRoots(scan, { paths: [path], only });
    return { items: groups.flatMap(({ items }) => items), close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Scans `path` for `source`, and opens the item that `pick` takes. */
async function openPicked(
  path: string,
  source: string,
  reading: Reading,
  pick: (items: Item[]) => Item | undefined,
): Promise<OpenedSource> {
  const { items, close } = await scanPath(path, reading, [source]);
  try {
    const item = pick(flatten(items));
    if (!item) throw new TwoforkError('not-found', 'There is no such file or folder.');
    return openItem(item, reading, close);
  } catch (error) {
    close();
    throw error;
  }
}

/** `choose` gets the items at `source`: those in it, or those that it is a part of. */
function openAt(
  source: string,
  reading: Reading,
  choose: (items: Item[]) => Item | undefined,
): Promise<OpenedSource> {
  const nearest = nearestExisting(source);
  const isMember = nearest !== source && statIfPresent(nearest)?.isFile() === true;
  // A path that leads into a container is request enough to open it.
  const opens = isMember ? { unpack: true, open: true } : { unpack: false };
  return openPicked(isMember ? nearest : source, source, { ...reading, ...opens }, (all) => {
    const within = all.filter((each) => isWithin(each.source, source));
    return choose(within.length > 0 || isMember ? within : all);
  });
}

/** `source` is either half of a pair, any output, or the `source` of a result. Damage is reported, not thrown. */
export function openSource(source: string, reading: Reading): Promise<OpenedSource> {
  return openAt(source, reading, (items) => items.find((each) => each.source === source) ?? items[0]);
}

/** The same, but a container stands for the one file that it holds, and is refused if it holds several. */
export function openOnlyFile(source: string, reading: Reading): Promise<OpenedSource> {
  return openAt(source, reading, (items) => {
    const named = items.find((each) => each.source === source && each.container?.path !== source);
    const files = items.filter(({ kind }) => kind === 'file');
    if (named || files.length < 2) return named ?? files[0] ?? items[0];
    const advice = `Name one, such as "${files[0]?.source}".`;
    throw new TwoforkError('unsupported', `It holds ${counted(files.length, 'file')}.`, advice);
  });
}

/** A data file with its sidecars, which stays closed even if it is a container. */
export function openInFolder(path: string, reading: Reading): Promise<OpenedSource> {
  const closed = { ...reading, unpack: false, open: false };
  return openPicked(dirname(path), path, closed, (items) => items.find(({ source }) => source === path));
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
        source = openItem(item, reading);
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

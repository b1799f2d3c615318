// Finds Mac files by path, for looking at: inspect, compare, extract and the window's details.
import { dirname } from 'node:path';
import { type Failure, TwoforkError } from '../../shared/model/errors';
import { counted } from '../../shared/model/text';
import { statIfPresent } from '../platform/files';
import { Control } from './control';
import { type OpenedSource, openItem } from './details/open-item';
import { failureWhile } from './failure';
import { enclosing, isWithin, nearestExisting } from './paths';
import { flatten, type Item, partsOf } from './scan/item';
import { scanRoots } from './scan/roots';
import { closeScan, type ReadSettings, scanToRead } from './scan/scan';

export { type OpenedSource, openItem, readItem, settingsOf } from './details/open-item';
export type { ReadSettings as Reading } from './scan/scan';

/** The items at one path, or at several. Members of containers can be read until `close` is called. */
export async function scanPath(
  path: string | readonly string[],
  settings: ReadSettings,
  only?: string[],
  control = new Control(),
): Promise<{ items: Item[]; close(): void }> {
  const scan = scanToRead(settings, control);
  const paths = [path].flat();
  for (const each of paths) scan.avoid.delete(each);
  const close = (): void => closeScan(scan);
  try {
    const groups = await scanRoots(scan, { paths, only });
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
  settings: ReadSettings,
  pick: (items: Item[]) => Item | undefined,
): Promise<OpenedSource> {
  const { items, close } = await scanPath(path, settings, [source]);
  try {
    const item = pick(flatten(items));
    if (!item) throw new TwoforkError('not-found', 'There is no such file or folder.');
    return openItem(item, settings, close);
  } catch (error) {
    close();
    throw error;
  }
}

/** `choose` gets the items at `source`: those in it, or those that it is a part of. */
function openAt(
  source: string,
  settings: ReadSettings,
  choose: (items: Item[]) => Item | undefined,
): Promise<OpenedSource> {
  const nearest = nearestExisting(source);
  const isMember = nearest !== source && statIfPresent(nearest)?.isFile() === true;
  // A path that leads into a container is request enough to open it.
  const opens = isMember ? { unpack: true, open: true } : { unpack: false };
  return openPicked(isMember ? nearest : source, source, { ...settings, ...opens }, (all) => {
    const within = all.filter((each) => isWithin(each.source, source));
    return choose(within.length > 0 || isMember ? within : all);
  });
}

/** `source` is either half of a pair, any output, or the `source` of a result. Damage is reported, not thrown. */
export function openSource(source: string, settings: ReadSettings): Promise<OpenedSource> {
  return openAt(source, settings, (items) => items.find((each) => each.source === source) ?? items[0]);
}

/** The same, but a container stands for the one file that it holds, and is refused if it holds several. */
export function openOnlyFile(source: string, settings: ReadSettings): Promise<OpenedSource> {
  return openAt(source, settings, (items) => {
    const named = items.find((each) => each.source === source && each.container?.path !== source);
    const files = items.filter(({ kind }) => kind === 'file');
    if (named || files.length < 2) return named ?? files[0] ?? items[0];
    const advice = `Name one, such as "${files[0]?.source}".`;
    throw new TwoforkError('unsupported', `It holds ${counted(files.length, 'file')}.`, advice);
  });
}

/** A data file with its sidecars, which stays closed even if it is a container. */
export function openInFolder(path: string, settings: ReadSettings): Promise<OpenedSource> {
  const closed = { ...settings, unpack: false, open: false };
  return openPicked(dirname(path), path, closed, (items) => items.find(({ source }) => source === path));
}

/** In the order of the paths that they were found through. Both halves of a pair lead to the same item. */
function inOrderOf(paths: readonly string[], items: readonly Item[]): Item[] {
  const byPath = new Map(paths.map((path) => [path, [] as Item[]]));
  const named = new Set(paths);
  const others = items.filter((item) => {
    const through = new Set([enclosing(item.source, named), ...partsOf(item.location)]);
    return [...through].filter((path) => byPath.get(path ?? '')?.push(item)).length === 0;
  });
  return paths.flatMap((path) => byPath.get(path) ?? []).concat(others);
}

/**
 * Every file and folder under a path, each open only during its visit. Links are passed over. Paths of one folder
 * can be given together, and it is then listed once.
 */
export async function visitSources(
  path: string | readonly string[],
  settings: ReadSettings,
  visit: (opened: OpenedSource | { source: string; error: Failure }) => void,
): Promise<void> {
  const paths = [path].flat();
  const named = new Set(paths);
  const { items, close } = await scanPath(paths, settings);
  try {
    for (const item of flatten(inOrderOf(paths, items)).filter(
      ({ kind, source }) => kind !== 'link' || named.has(source),
    )) {
      let source: OpenedSource;
      try {
        source = openItem(item, settings);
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

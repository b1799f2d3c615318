import fs from 'node:fs';
import { dirname, sep } from 'node:path';
import type { Whereabouts } from '../../../shared/details/whereabouts';
import { TwoforkError } from '../../../shared/model/errors';
import type { NameEncoding } from '../../../shared/model/options';
import { planNames } from '../../../shared/naming/plan-names';
import { kindOf, statIfPresent, systemPath } from '../../platform/files';
import { isInSidecarFolder } from '../../stores/sidecar-paths';
import { type OpenedSource, openInFolder, openItem, openSource, settingsOf, scanPath } from '../open-source';
import type { ReadSettings } from '../scan/scan';
import { isWithin } from '../paths';
import { flatten, type Item } from '../scan/item';
import { isHeaderAt } from '../scan/tree-node';

interface Unpacked {
  /** Changes when the container does. */
  stamp: string;
  items: Item[];
  bySource: Map<string, Item>;
  close(): void;
}

/** In a disk, a name can hold a slash. */
function folderOf(source: string, name: string): string {
  return source.endsWith(sep + name) ? source.slice(0, -name.length - 1) : dirname(source);
}

function sharedEnding(left: string, right: string): number {
  const [a = [], b = []] = [left, right].map((path) => path.split(sep).reverse());
  const differing = a.findIndex((name, index) => name !== b[index]);
  return differing < 0 ? a.length : differing;
}

/** In a zip or disk that was made from it, a file has its macOS name or its own, in folders named as the source's are. */
function packedCopy(items: readonly Item[], { source, name, kind }: Whereabouts): Item | undefined {
  if (items.length === 1) return items[0];
  const [plan] = planNames([{ name, kind, shape: {} }], { rules: 'macos', taken: [], existing: [] });
  const folder = folderOf(source, name);
  const [best, next] = items
    .filter((item) => item.kind === kind && [name, plan?.name].includes(item.location.name))
    .map((item) => ({ item, likeness: sharedEnding(folderOf(item.source, item.location.name), folder) }))
    .sort((a, b) => b.likeness - a.likeness);
  return best?.likeness === next?.likeness ? undefined : best?.item;
}

/** The main file and its AppleDouble headers as one item. No folder is read, so no layout is recognised. */
export function listedItem({ files: [path = '', ...others], name, kind }: Whereabouts): Item {
  const stats = statIfPresent(path);
  // Merely opening a FIFO or a device can disturb whatever is behind it.
  if (stats && kindOf(stats) === 'special') {
    throw new TwoforkError('special-file', 'It is a FIFO, socket or device, so there is nothing to show.');
  }
  const headers = others.filter(isHeaderAt).map((other) => ({ path: other, style: 'none' as const }));
  return { source: path, kind, location: { kind, path, name, headers } };
}

/** Opens rows' files. The last container stays listed, since its members are asked for one after another. */
export class SourceFinder {
  private unpacked: Unpacked | undefined;

  async open(where: Whereabouts, how: ReadSettings | NameEncoding): Promise<OpenedSource> {
    const settings = settingsOf(how);
    const [main = '', sidecar] = where.files;
    if (!where.packed) {
      if (isInSidecarFolder(main) || isHeaderAt(main)) return openSource(main, settings);
      return sidecar ? openInFolder(main, settings) : openItem(listedItem(where), settings);
    }
    const member = await this.member(where, settings);
    if (member) return openItem(member, settings);
    // It is in a container inside this one.
    if (isWithin(where.source, main)) return openSource(where.source, settings);
    throw new TwoforkError(
      'unsupported',
      'It cannot be told from the other files in the archive.',
      'Add the archive to the queue to see them all.',
    );
  }

  async member(where: Whereabouts, how: ReadSettings | NameEncoding): Promise<Item | undefined> {
    const [path = ''] = where.files;
    const { ino, size, mtimeMs } = fs.statSync(systemPath(path));
    const settings = settingsOf(how);
    const stamp = JSON.stringify([path, ino, size, mtimeMs, settings]);
    if (this.unpacked?.stamp !== stamp) {
      this.close();
      const { items, close } = await scanPath(path, { ...settings, open: true });
      const all = flatten(items);
      // Where two items have one source, the first is meant.
      const bySource = new Map(all.map((item) => [item.source, item] as const).reverse());
      this.unpacked = { stamp, items: all, bySource, close };
    }
    const { items, bySource } = this.unpacked;
    return isWithin(where.source, path) ? bySource.get(where.source) : packedCopy(items, where);
  }

  close(): void {
    this.unpacked?.close();
    this.unpacked = undefined;
  }
}

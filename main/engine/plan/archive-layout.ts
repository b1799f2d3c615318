// Names an item, and all that is in it, for the inside of an archive. No disk has a say in that.
import type { ConvertOptions } from '../../../shared/model/options';
import type { Volume } from '../../platform/platform';
import { flatten, type Item } from '../scan/item';
import type { TargetStores } from '../targets';
import type { ArchiveEntry } from '../write/archive-entry';
import type { Facts } from '../scan/facts';
import { nameItems } from './name-items';
import type { Planned } from './plan';
import { Policy } from './policy';
import { failed, type Outcome, type Site } from './task';

const INSIDE: Volume = { names: 'macos', attributeRoom: 0, maxValueBytes: 0 };
const SKIPPED: Outcome = { status: 'skipped', outputs: [] };

export interface ArchiveLayout {
  /** Each folder before its contents. */
  entries: { item: Item; entry: ArchiveEntry }[];
  /** Those that cannot go in. */
  decided: { item: Item; outcome: Outcome }[];
}

/** `options` and `stores` are those of the inside. */
export function layOutArchive(
  archive: Planned,
  options: ConvertOptions,
  stores: TargetStores,
  factsOf: (item: Item) => Facts,
): ArchiveLayout {
  const policy = new Policy(
    { destination: { mode: 'folder', path: archive.task.folder.path }, options },
    stores,
    factsOf,
  );
  const layout: ArchiveLayout = { entries: [], decided: [] };
  const site: Site = { folder: archive.task.folder, fresh: true, volume: INSIDE, named: false };
  const isUsable = (item: Item): boolean => {
    const { error = item.error, notOnDisk } = factsOf(item);
    if (notOnDisk) layout.decided.push(...flatten([item]).map((each) => ({ item: each, outcome: SKIPPED })));
    else if (error) layout.decided.push({ item, outcome: failed(error) });
    // The contents of a folder go in even if its own metadata cannot be read.
    return !notOnDisk && (!error || item.children !== undefined);
  };
  const fill = (folder: string, items: Item[]): void => {
    const { moving } = nameItems(items.filter(isUsable), items, site, policy, factsOf);
    for (const { item, task } of moving.sort((a, b) => (a.task.choice.name < b.task.choice.name ? -1 : 1))) {
      const { error, dataBytes, resourceBytes } = factsOf(item);
      if (!error && !item.error)
        layout.entries.push({
          item,
          entry: { task, folder, mode: item.mode, bytes: dataBytes + resourceBytes },
        });
      if (item.children) fill(`${folder}${task.choice.name}/`, item.children);
    }
  };
  fill('', [archive.item]);
  return layout;
}

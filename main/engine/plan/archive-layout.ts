// Names an item, and all that is in it, for the inside of an archive. No disk has a say in that.
import type { ConvertOptions } from '../../../shared/model/options';
import type { ArchiveSink } from '../../stores/sink';
import { type Facts, flatten, type Item } from '../scan/item';
import { nameItems } from './name-items';
import { Policy } from './policy';
import { termsInside } from './session';
import { type Ended, failed, type Planned, type Site, SKIPPED } from './task';

/** `members` has each folder before its contents. Those in `decided` cannot go in. */
export function layOutArchive(
  archive: Planned,
  sink: ArchiveSink,
  outside: ConvertOptions,
  factsOf: (item: Item) => Facts,
): { members: Planned[]; decided: Ended[] } {
  const { folder, final } = archive.task;
  const { options, stores, volume } = termsInside(sink, outside);
  const policy = new Policy({ destination: { mode: 'folder', path: folder.path }, options }, stores, factsOf);
  const members: Planned[] = [];
  const decided: Ended[] = [];
  const site: Site = { folder, fresh: true, volume, named: false, sink };
  const isUsable = (item: Item): boolean => {
    const { error = item.error, notOnDisk } = factsOf(item);
    if (notOnDisk) for (const each of flatten([item])) decided.push({ item: each, outcome: SKIPPED });
    else if (error) decided.push({ item, outcome: failed(error) });
    // The contents of a folder go in even if its own metadata cannot be read.
    return !notOnDisk && (!error || item.children !== undefined);
  };
  const fill = (above: string[], items: Item[]): void => {
    const { moving } = nameItems(items.filter(isUsable), items, site, policy, factsOf);
    for (const { item, task } of moving.sort((a, b) => (a.task.choice.name < b.task.choice.name ? -1 : 1))) {
      const { error, dataBytes, resourceBytes, fileType } = factsOf(item);
      const top =
        above.length === 0 && item.kind === 'folder' ? sink.topFolderName?.(task.choice.name) : undefined;
      if (top?.isAsked) [task.choice, task.newName] = [{ name: top.name }, top.name];
      else if (top && top.name !== task.choice.name) task.choice = { name: top.name, changed: 'rules' };
      const path = [...above, task.choice.name];
      task.member = { path, kind: item.kind, dataBytes, resourceBytes, fileType, mode: item.mode };
      if (final && !task.salvaged) task.final = true;
      if (!error && !item.error) members.push({ item, task });
      if (item.children) fill(path, item.children);
    }
  };
  fill([], [archive.item]);
  return { members, decided };
}

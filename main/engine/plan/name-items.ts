// Names all the outputs of one folder together.
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName } from '../../../shared/naming/rules';
import type { FolderNaming, NamePlan } from '../../../shared/naming/types';
import { headerConventions, headerReadings } from '../../stores/sidecar-paths';
import type { Item } from '../scan/item';
import type { Facts } from '../scan/facts';
import type { Policy, Site } from './policy';
import type { Task } from './task';

export interface NamedItem {
  item: Item;
  task: Task;
  /** The style of the header that it gets. */
  header?: string;
}

/** Whether overwriting the file of this name, with its headers, would take a source of the job. */
function isAmong(sources: ReadonlySet<string>, name: string): boolean {
  const headers = headerConventions().flatMap(({ folder, headerName }) => (folder ? [] : headerName(name)));
  return [name, ...headers].some((each) => sources.has(foldedName(each)));
}

/** `items` are all of the folder's, and `usable` those that get an output. */
export function nameItems(
  usable: Item[],
  items: Item[],
  site: Site,
  policy: Policy,
  factsOf: (item: Item) => Facts,
): { staying: Item[]; moving: NamedItem[] } {
  const naming = policy.naming(site, items);
  const staying = policy.itemsThatStay(usable, site, naming);
  const others = usable.length === staying.size ? [] : usable.filter((item) => !staying.has(item));
  if (others.length === 0) return { staying: [...staying], moving: [] };

  const sources = policy.overwrites ? policy.sourcesAt(site, items) : undefined;
  const name = (group: Item[], changes: Partial<FolderNaming>): NamedItem[] => {
    if (group.length === 0) return [];
    const requests = group.map((item) => policy.nameRequest(item, site));
    const plans = planNames(requests, { ...naming, ...changes });
    return group.map((item, at) => {
      const task = policy.task(item, site, plans[at] as NamePlan);
      const best = task.occupied?.[0]?.name;
      if (sources && (task.salvaged || (best !== undefined && isAmong(sources, best))))
        task.onConflict = 'keep-both';
      return { item, task, header: requests[at]?.shape.header };
    });
  };
  // A stale header would attach itself to a file of the name that it describes.
  const taken = items
    .filter((item) => factsOf(item).isStale)
    .flatMap(({ location }) =>
      headerReadings(location.name)
        .slice(0, 1)
        .map(({ dataName }) => dataName),
    );
  const moving = [
    ...name(
      others.filter(({ keepsName }) => !keepsName),
      { taken },
    ),
    ...name(
      others.filter(({ keepsName }) => keepsName),
      { escapes: undefined },
    ),
  ];
  return { staying: [...staying], moving };
}

// Names all the outputs of one folder together.
import { sep } from 'node:path';
import { groupBy } from '../../../shared/model/group-by';
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName } from '../../../shared/naming/all-rules';
import type { FolderNaming, NameChoice, NamePlan, NameRequest } from '../../../shared/naming/types';
import { namesIn, statIfPresent } from '../../platform/files';
import { headerConventions, headerMatches } from '../../stores/sidecar-paths';
import { childPath } from '../paths';
import type { Facts, Item } from '../scan/item';
import { findClashes } from './neighbours';
import type { Policy } from './policy';
import type { Planned, Site, Task } from './task';

// Names the plain files that a kind of job makes of one item: some lie in the item's place, and some in folders there.

type Wanted = NonNullable<Facts['newFiles']>;

/** Each file that lies in the item's place, and each folder with its files. */
const groupsOf = (files: Wanted): Wanted[] => [...groupBy(files, (file) => file.folder ?? file).values()];

/** `owns` are the names of the item's superseded outputs. */
function requestsForNewFiles(files: Wanted, { name: ownName, owns }: NameRequest): NameRequest[] {
  return groupsOf(files).flatMap((group) =>
    group.slice(0, 1).map(({ name, folder }) => ({
      name: folder ?? name,
      kind: folder === undefined ? 'file' : 'folder',
      shape: {},
      // A file that keeps its own name comes before one that is given that name.
      yields: (folder ?? name) !== ownName,
      owns,
      // Stating the content keeps a copy from taking a header's name.
      content: 'other',
    })),
  );
}

/** `plans` answer `requestsForNewFiles`. A folder of the wanted name that exists is merged into. */
function namesOfNewFiles(
  files: Wanted,
  plans: NamePlan[],
  site: Site,
  naming: FolderNaming,
): Task['newNames'] {
  const names = new Map<Wanted[number], Pick<Task, 'choice' | 'occupied'>>();
  const pathOf = ({ name }: NameChoice): string => childPath(site.folder.path, name);
  groupsOf(files).forEach((group, index) => {
    const plan = plans[index] as NamePlan;
    let [prefix, own] = ['', [plan]];
    if (group[0]?.folder !== undefined) {
      const folder = plan.occupied.find((each) => statIfPresent(pathOf(each))?.isDirectory()) ?? plan;
      const requests = group.map(({ name }): NameRequest => ({ name, kind: 'file', shape: {} }));
      prefix = folder.name + sep;
      own = planNames(requests, { ...naming, taken: [], existing: namesIn(pathOf(folder)) });
    }
    const inFolder = ({ name, changed }: NameChoice): NameChoice => ({ name: prefix + name, changed });
    own.forEach((each, at) => {
      const occupied = each.occupied.length > 0 ? each.occupied.map(inFolder) : undefined;
      names.set(group[at] as Wanted[number], { choice: inFolder(each), occupied });
    });
  });
  return files.flatMap((file) => names.get(file) ?? []);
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
): { staying: Item[]; moving: Planned[] } {
  const naming = policy.naming(site, items);
  const staying = policy.stayers(usable, site, naming);
  const others = usable.length === staying.size ? [] : usable.filter((item) => !staying.has(item));
  if (others.length === 0) return { staying: [...staying], moving: [] };

  const sources = policy.overwrites ? policy.sourcesAt(site, items) : undefined;
  const name = (group: Item[], changes: Partial<FolderNaming>): Planned[] => {
    if (group.length === 0) return [];
    const requests = group.map((item) => {
      const request = policy.nameRequest(item, site);
      const { newFiles } = factsOf(item);
      return newFiles ? requestsForNewFiles(newFiles, request) : [request];
    });
    const plans = planNames(requests.flat(), { ...naming, ...changes });
    let next = 0;
    return group.map((item, at) => {
      const own = plans.slice(next, (next += requests[at]?.length ?? 0));
      const task = policy.task(item, site, own[0] ?? { name: item.location.name, occupied: [] });
      const { newFiles } = factsOf(item);
      if (newFiles) task.newNames = namesOfNewFiles(newFiles, own, site, naming);
      const threatensSource = ({ occupied: [best] }: NamePlan): boolean =>
        sources !== undefined && best !== undefined && isAmong(sources, best.name);
      if (sources && (task.salvaged || own.some(threatensSource))) task.onConflict = 'keep-both';
      return { item, task, header: requests[at]?.[0]?.shape.header };
    });
  };
  // A stale header would attach itself to a file of the name that it describes.
  const taken = items
    .filter((item) => factsOf(item).isStale)
    .flatMap(({ location }) =>
      headerMatches(location.name)
        .slice(0, 1)
        .map(({ dataName }) => dataName),
    );
  const existing = [...naming.existing];
  const isSibling = (item: Item): boolean => policy.siblingName(item, site) !== undefined;
  const leftovers = others.filter(({ keepsName }) => keepsName);
  const siblings = others.filter(isSibling);
  const ordinary = others.filter((item) => !item.keepsName && !isSibling(item));
  for (;;) {
    // A folder's converted sibling lies among the user's other files, so only the disk's own rules hold for it.
    const named = name(siblings, { existing, rules: site.volume.names });
    const moving = [
      ...named,
      ...name(ordinary, { existing, taken: [...taken, ...named.map(({ task }) => task.choice.name)] }),
      ...name(leftovers, { existing, escapes: undefined, isReserved: undefined }),
    ];
    if (policy.makesNewFiles || site.sink?.literal) return { staying: [...staying], moving };
    const clashes = findClashes(site, moving, policy.overwrites);
    const known = new Set(clashes.existing.length + clashes.taken.length > 0 ? [...existing, ...taken] : []);
    if ([...clashes.existing, ...clashes.taken].every((each) => known.has(each)))
      return { staying: [...staying], moving };
    for (const each of clashes.existing) existing.push(each);
    for (const each of clashes.taken) taken.push(each);
  }
}

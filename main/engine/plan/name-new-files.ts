// Names the plain files that a kind of job makes of one item: some lie in the item's place, and some in folders there.
import { sep } from 'node:path';
import { groupBy } from '../../../shared/model/group-by';
import { planNames } from '../../../shared/naming/plan-names';
import type { FolderNaming, NameChoice, NamePlan, NameRequest } from '../../../shared/naming/types';
import { namesIn, statIfPresent } from '../../platform/files';
import { childPath } from '../paths';
import type { Facts } from '../scan/facts';
import type { Site, Task } from './task';

type Wanted = NonNullable<Facts['newFiles']>;

/** Each file that lies in the item's place, and each folder with its files. */
const groupsOf = (files: Wanted): Wanted[] => [...groupBy(files, (file) => file.folder ?? file).values()];

/** `owns` are the names of the item's superseded outputs. */
export function requestsForNewFiles(files: Wanted, owns?: string[]): NameRequest[] {
  return groupsOf(files).flatMap((group) =>
    group.slice(0, 1).map(({ name, folder }) => ({
      name: folder ?? name,
      kind: folder === undefined ? 'file' : 'folder',
      shape: {},
      owns,
    })),
  );
}

/** `plans` answer `requestsForNewFiles`. A folder of the wanted name that exists is merged into. */
export function namesOfNewFiles(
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

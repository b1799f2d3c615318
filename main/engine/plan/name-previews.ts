// The names that the planner would give a file under each set of rules, for showing beside it.
import { nameChanges } from '../../../shared/details/name-changes';
import { MAX_RIVALS, type NamePreview } from '../../../shared/details/name-table';
import type { ItemResult } from '../../../shared/model/job';
import { type ConvertOptions, NAME_RULES, type NameRulesId } from '../../../shared/model/options';
import { planNames } from '../../../shared/naming/plan-names';
import type { NamePlan } from '../../../shared/naming/types';
import { conventionOf, headerPathOf } from '../../stores/sidecar-paths';
import { blankFacts, type Facts, type Item } from '../scan/item';
import { storesFor, type TargetStores } from '../targets';
import { Policy } from './policy';
import { termsInside } from './session';
import type { Site } from './task';

/** A result will do. Without `isText`, only its type tells whether it gets `.TXT`. */
export type PreviewedFile = Pick<ItemResult, 'name' | 'kind' | 'from' | 'fileType' | 'resourceBytes'> &
  Pick<Facts, 'isText'>;

function itemOf(
  { name, kind, from, fileType, resourceBytes, isText }: PreviewedFile,
  { all }: ConvertOptions,
): Item {
  const plain = from === 'plain' && !(all && kind === 'file');
  const facts = { ...blankFacts(name), from, plain, fileType, resourceBytes, isText };
  return {
    source: name,
    kind,
    location: { kind: kind === 'folder' ? kind : 'file', name, headers: [] },
    facts,
  };
}

function previewUnder(
  rules: NameRulesId,
  items: Item[],
  chosen: ConvertOptions,
  outside: TargetStores,
): NamePreview {
  const sink = outside.archive;
  const volume = { names: 'linux' as const, attributeRoom: Infinity, maxValueBytes: Infinity };
  const terms = sink ? termsInside(sink, chosen) : { options: chosen, stores: outside, volume };
  const request = {
    destination: { mode: 'folder' as const, path: '' },
    options: { ...terms.options, names: rules },
  };
  const policy = new Policy(request, terms.stores, ({ facts }) => facts as Facts);
  const site: Site = {
    folder: { path: '', mirror: '', top: '' },
    fresh: true,
    named: false,
    volume: terms.volume,
    sink,
  };
  const naming = { ...policy.naming(site, items), volume: undefined };
  const requests = items.map((item) => policy.nameRequest(item, site));
  const [own, ...others] = requests;
  const [plan, ...plans] = planNames(requests, naming) as [NamePlan, ...NamePlan[]];
  if (!own) throw new Error('There is no file to name');

  // Of two names that collide, one or both had to give way.
  const collidesWith: string[] = [];
  for (const [at, other] of others.entries()) {
    if (collidesWith.length === MAX_RIVALS) break;
    if (plan.changed !== 'collision' && plans[at]?.changed !== 'collision') continue;
    if (planNames([own, other], naming).some(({ changed }) => changed === 'collision'))
      collidesWith.push(other.name);
  }
  const { header, suffix } = (plan.changed && own.shapeIfRenamed) || own.shape;
  const convention = header && conventionOf(header);
  const tree = convention?.folder?.isTree ? `${convention.folder.name}/` : '';
  return {
    rules,
    name: plan.name,
    header: convention && tree + headerPathOf(convention, plan.name, own.kind),
    collidesWith,
    ...nameChanges(own.name, plan.name, suffix),
  };
}

/** As it would be named in an empty folder, along with `siblings`. In an archive, that is its name inside. */
export async function previewNames(
  file: PreviewedFile,
  siblings: readonly PreviewedFile[],
  options: ConvertOptions,
): Promise<NamePreview[]> {
  const stores = await storesFor(options);
  const items = [file, ...siblings].map((each) => itemOf(each, options));
  return NAME_RULES.map((rules) => previewUnder(rules, items, options, stores));
}

// The first release's ways into the planner, which took whole trees.
import type { Facts, Item, RootGroup } from '../../engine/scan/item';
import { type Plan, Planner } from '../../engine/plan/planner';
import type { PlanRequest } from '../../engine/plan/policy';
import { describeItems, factsOf as factsOfItem } from '../../engine/run/job-scan';
import type { TargetStores } from '../../engine/targets';

/** @deprecated Use `Planner`. */
export function planJob(
  groups: RootGroup[],
  request: PlanRequest,
  stores: TargetStores,
  factsOf: (item: Item) => Facts,
): Plan {
  const planner = new Planner(request, stores, factsOf);
  planner.start(groups);
  // Without folders to ask it waits for nothing, and each volume gets a new folder.
  void planner.placeVolumes();
  return planner.plan;
}

/** @deprecated `describeItems` leaves the facts with the items. */
export async function describeAll(...call: Parameters<typeof describeItems>): Promise<Map<Item, Facts>> {
  await describeItems(...call);
  return new Map(call[0].map((item) => [item, factsOfItem(item)]));
}

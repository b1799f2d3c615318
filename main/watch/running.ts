import fs from 'node:fs';
import { join } from 'node:path';
import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import { routeSchema } from '../../shared/watch/schemas';
import type { Route } from '../../shared/watch/rule';
import { makeFolders, removeIfPresent, writeFileAtomically } from '../platform/files';
import { twoforkHome } from '../platform/home';
import { isAlive, markOfThisProcess } from '../platform/processes';
import { refusalOf } from './feeding';

const claimSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    version: v.literal(1),
    owner: v.object({ host: v.string(), pid: v.number(), started: v.optional(v.string()) }),
    route: routeSchema,
  }),
);

function routesOfOtherProcesses(folder: string): Route[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    try {
      const { owner, route } = v.parse(claimSchema, fs.readFileSync(path, 'utf8'));
      if (isAlive(owner)) return owner.pid === process.pid ? [] : [route];
      removeIfPresent(path);
    } catch {
      // Withdrawn just now, or from another version.
    }
    return [];
  });
}

export class RefusedError extends Error {}

/**
 * Announces a running rule to other Twofork processes, so that the app and the command line cannot feed each
 * other either. Returns the function that withdraws it.
 */
export function announce({ folder, destination }: Route): () => void {
  const claims = join(twoforkHome(), 'watch', 'running');
  const path = join(claims, `${randomUUID()}.json`);
  const route = { folder, destination };
  makeFolders(claims);
  writeFileAtomically(path, JSON.stringify({ version: 1, owner: markOfThisProcess(), route }));
  const withdraw = (): void => removeIfPresent(path);
  const refusal = refusalOf(route, routesOfOtherProcesses(claims));
  if (!refusal) return withdraw;
  withdraw();
  throw new RefusedError(refusal);
}

import fs from 'node:fs';
import { join } from 'node:path';
import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import { routeSchema } from '../../shared/watch/schemas';
import type { Route } from '../../shared/watch/rule';
import { errorCode, removeIfPresent, writeFileAtomically } from '../platform/files';
import { twoforkHome } from '../platform/home';
import { refusalOf } from './feeding';

const claimSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.literal(1), pid: v.number(), route: routeSchema }),
);

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function routesOfOtherProcesses(folder: string): Route[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    try {
      const { pid, route } = v.parse(claimSchema, fs.readFileSync(path, 'utf8'));
      if (isAlive(pid)) return pid === process.pid ? [] : [route];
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
  fs.mkdirSync(claims, { recursive: true });
  writeFileAtomically(path, JSON.stringify({ version: 1, pid: process.pid, route }));
  const withdraw = (): void => removeIfPresent(path);
  const refusal = refusalOf(route, routesOfOtherProcesses(claims));
  if (!refusal) return withdraw;
  withdraw();
  throw new RefusedError(refusal);
}

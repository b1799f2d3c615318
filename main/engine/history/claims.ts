// A claim is a file that says which folders a process is at work in. Jobs whose claims overlap take turns,
// and a claim whose process has died marks a batch for recovery.
import fs from 'node:fs';
import { join } from 'node:path';
import { removeIfPresent } from '../../platform/files';
import { twoforkHome } from '../../platform/home';
import { isAlive, markOfThisProcess, type ProcessMark } from '../../platform/processes';
import { isWithin } from '../paths';
import { HISTORY_VERSION } from './batch';

/** Real paths. */
export interface Regions {
  reads: string[];
  writes: string[];
}

export interface Claim extends Regions {
  version: number;
  file: string;
  /** Missing once the claim is abandoned. */
  owner?: ProcessMark;
  batch?: string;
}

const claimsFolder = (): string => join(twoforkHome(), 'active');

export function overlap(first: Regions, second: Regions): boolean {
  const touch = (these: string[], those: string[]): boolean =>
    these.some((one) => those.some((other) => isWithin(one, other) || isWithin(other, one)));
  return (
    touch(first.writes, second.writes) ||
    touch(first.writes, second.reads) ||
    touch(first.reads, second.writes)
  );
}

export function isLive({ owner }: Claim): boolean {
  return owner !== undefined && isAlive(owner);
}

export function readClaims(): Claim[] {
  if (!fs.existsSync(claimsFolder())) return [];
  return fs.readdirSync(claimsFolder()).flatMap((name) => {
    const file = join(claimsFolder(), name);
    try {
      const claim: Claim = JSON.parse(fs.readFileSync(file, 'utf8'));
      return name.endsWith('.json') && Array.isArray(claim.reads) && Array.isArray(claim.writes)
        ? [{ ...claim, file }]
        : [];
    } catch {
      // Its owner released it just now.
      return [];
    }
  });
}

export function saveClaim({ file, ...claim }: Claim): void {
  fs.writeFileSync(`${file}.new`, JSON.stringify(claim), { mode: 0o600 });
  fs.renameSync(`${file}.new`, file);
}

export function release({ file }: Claim): void {
  removeIfPresent(file);
}

/** Leaves the claim's batch for the next run to recover. */
export function abandon(claim: Claim): void {
  saveClaim({ ...claim, owner: undefined });
}

/** Each side writes before it looks, so two that start at once cannot both miss the other. */
export function tryClaim({ reads, writes }: Regions, batch?: string, ignore?: Claim): Claim | undefined {
  fs.mkdirSync(claimsFolder(), { recursive: true, mode: 0o700 });
  const file = join(claimsFolder(), `${process.pid}-${Math.random().toString(36).slice(2)}.json`);
  const claim: Claim = { version: HISTORY_VERSION, file, owner: markOfThisProcess(), batch, reads, writes };
  saveClaim(claim);
  const blocks = (other: Claim): boolean =>
    other.file !== file && other.file !== ignore?.file && overlap(claim, other) && isLive(other);
  if (!readClaims().some(blocks)) return claim;
  release(claim);
  return undefined;
}

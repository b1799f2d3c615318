// A claim is a file that says which folders a process is at work in. Jobs whose claims overlap take turns,
// and a claim whose process has died marks a batch for recovery.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { JobRequest } from '../../../../shared/model/job';
import { makeFolders, removeIfPresent, statIfReachable } from '../../../platform/files';
import { twoforkHome } from '../../../platform/home';
import { isAlive, markOfThisProcess, type ProcessMark } from '../../../platform/processes';
import { ancestry, isWithin, realPath } from '../../paths';
import { HISTORY_VERSION, replaceFile, unlessFull } from './batch';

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
    } catch (error) {
      // Its owner released it just now, or its content did not survive a power cut.
      if (error instanceof SyntaxError && name.endsWith('.json')) removeIfPresent(file);
      return [];
    }
  });
}

export function saveClaim({ file, ...claim }: Claim, writesThrough = false): void {
  replaceFile(file, JSON.stringify(claim), writesThrough);
}

export function release({ file }: Claim): void {
  removeIfPresent(file);
}

/** Leaves the claim's batch for the next run to recover. */
export function abandon(claim: Claim): void {
  // Where it cannot be rewritten it goes: the batch's record and journal show what is unfinished.
  if (!unlessFull(() => saveClaim({ ...claim, owner: undefined }))) release(claim);
}

function newClaim({ reads, writes }: Regions, batch?: string): Claim {
  const file = join(claimsFolder(), `${process.pid}-${Math.random().toString(36).slice(2)}.json`);
  return { version: HISTORY_VERSION, file, owner: markOfThisProcess(), batch, reads, writes };
}

/**
 * Each process writes its claim before it reads the others', so two that start at once cannot both miss the other. On a full disk the
 * claim goes unwritten: undo and clear must work there, and no other job can start.
 */
export function tryClaim(regions: Regions, batch?: string, ignore?: Claim): Claim | undefined {
  const claim = newClaim(regions, batch);
  unlessFull(() => {
    makeFolders(claimsFolder(), 0o700);
    saveClaim(claim);
  });
  const blocks = (other: Claim): boolean =>
    other.file !== claim.file && other.file !== ignore?.file && overlap(claim, other) && isLive(other);
  if (!readClaims().some(blocks)) return claim;
  release(claim);
  return undefined;
}

/** Marks for recovery a batch whose own claim is lost. */
export function addAbandonedClaim(regions: Regions, batch: string): void {
  const claim = tryClaim(regions, batch);
  if (claim) abandon(claim);
}

/** The fewest folders that hold all of these. */
function outermost(paths: string[]): string[] {
  const all = new Set(paths);
  return [...all]
    .filter((path) => ![...ancestry(path)].slice(1).some((ancestor) => all.has(ancestor)))
    .map(realPath);
}

/** A named file stands for its folder, where its other half and its output lie. */
export function regionsOf({ paths, destination }: Pick<JobRequest, 'paths' | 'destination'>): Regions {
  const isFolder = (path: string): boolean => statIfReachable(path)?.isFile() === false;
  const sources = outermost(
    paths.map((path) => (destination.mode !== 'beside' && isFolder(path) ? path : dirname(path))),
  );
  if (destination.mode === 'folder') return { reads: sources, writes: [realPath(destination.path)] };
  return { reads: [], writes: sources };
}

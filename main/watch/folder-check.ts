import fs from 'node:fs';
import { outputFolder, type WatchSpec } from '../../shared/watch/rule';
import { nearestExisting } from '../engine/paths';
import { systemPath } from '../platform/files';
import { offlineReason } from './availability';
import { adoptDisks, giveUpMissingDisks, missingDiskReason } from './disks';
import type { Ledger } from './rule-ledger';

export interface FolderState {
  /** Why the rule cannot use its folders. */
  offline?: { reason: string; awaitsDisk: boolean };
  /** A sentence for each folder that lies on another disk from now on. */
  moves: string[];
}

/** Differs when one of the folders is replaced or has new permissions. */
function fingerprintOf(spec: WatchSpec): string | undefined {
  try {
    const stats = [spec.folder, outputFolder(spec)].map((folder) =>
      fs.statSync(systemPath(nearestExisting(folder))),
    );
    return stats.map(({ dev, ino, birthtimeMs, mode, uid }) => [dev, ino, birthtimeMs, mode, uid]).join();
  } catch {
    return undefined;
  }
}

/** Checks a rule's folders at every step, but reads the table of mounts only when they look different. */
export class FolderCheck {
  /** From when they were last found usable. */
  private fingerprint: string | undefined;
  private givesUpDisks = false;

  constructor(private readonly spec: WatchSpec) {}

  /** Makes the next check a full one. */
  reset(): void {
    this.fingerprint = undefined;
  }

  giveUpDisks(): void {
    this.givesUpDisks = true;
    this.reset();
  }

  run(ledger: Ledger): FolderState {
    const { spec } = this;
    const fingerprint = fingerprintOf(spec);
    if (fingerprint !== undefined && fingerprint === this.fingerprint) return { moves: [] };
    const givenUp = this.givesUpDisks ? giveUpMissingDisks(spec, ledger) : [];
    this.givesUpDisks = false;
    const reason = offlineReason(spec, ledger);
    this.fingerprint = reason ? undefined : fingerprint;
    if (!reason) return { moves: [...givenUp, ...adoptDisks(spec, ledger)] };
    return { offline: { reason, awaitsDisk: missingDiskReason(spec, ledger) !== undefined }, moves: givenUp };
  }
}

import type { Volume } from '../../platform/platform';
import { Control } from '../control';
import { temporaryPrefix } from '../own-files';
import { childPath } from '../paths';
import { deviceOf, VolumeCache } from '../volumes';
import { Journal } from './journal/journal';
import { Keeper } from './keeper';

/** A batch that a job is adding to. `run` counts the jobs that have. Plain data. */
export interface OpenBatch {
  id: string;
  folder: string;
  run: number;
  inPlace?: boolean;
}

/** What a commit adds to its batch's record. */
export interface BatchGain {
  /** How many items the journal now holds as done, and the size of the originals that they kept. */
  committed: number;
  keptBytes: number;
  /** An item could be neither finished nor taken back, and is left to recovery. */
  unresolved: boolean;
}

/** What one thread needs to make commits. Without a batch, nothing is recorded or kept. */
export class Committer {
  readonly journal?: Journal;
  readonly keeper?: Keeper;
  private readonly volumes = new VolumeCache();
  private readonly prefix: string;
  private temporaries = 0;

  /** `lane` differs between the threads of a job. `devices` has the disk that each of some folders must stay on. */
  constructor(
    batch: OpenBatch | undefined,
    readonly control: Control,
    lane = 0,
    private readonly devices?: Record<string, number>,
  ) {
    const name = `${batch?.run ?? 0}-${lane}`;
    this.prefix = `${temporaryPrefix(batch?.id ?? 'spool')}${name}-`;
    this.journal = batch && new Journal(batch.folder, name, batch.inPlace);
    this.keeper = batch && new Keeper(batch, name, (folder) => this.temporaryPath(folder));
  }

  temporaryPath(folder: string): string {
    return childPath(folder, `${this.prefix}${this.temporaries++}.tmp`);
  }

  volumeAt(folder: string): Volume {
    return this.volumes.at(folder);
  }

  /** A disk that is unmounted leaves its mount point, which would take the output. */
  cancelIfDiskGone(): boolean {
    const { devices } = this;
    const isGone =
      devices !== undefined &&
      Object.entries(devices).some(([folder, device]) => deviceOf(folder) !== device);
    if (isGone) this.control.cancel();
    return isGone;
  }

  close(): void {
    this.journal?.close();
  }
}

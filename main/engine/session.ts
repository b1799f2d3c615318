import type { ConvertOptions } from '../../shared/model/options';
import { Arena } from '../platform/arena';
import type { Volume } from '../platform/platform';
import { Keeper } from './commit/keeper';
import type { Control } from './control';
import { Journal } from './history/journal';
import { temporaryPrefix } from './own-files';
import { childPath } from './paths';
import type { TargetStores } from './targets';
import { volumeAt } from './volumes';

/** What every thread of a job knows about it. Plain data. */
export interface JobContext {
  options: ConvertOptions;
  dryRun: boolean;
  checksums: boolean;
  /** Missing when nothing is recorded: in a dry run, and inside a spool. */
  batch?: { id: string; folder: string; run: number };
}

const PROGRESS_INTERVAL_MS = 150;

/** One thread's share of a job. */
export class Session {
  readonly options: ConvertOptions;
  /** Holds the bytes of the item at work. Whatever the commit needs of them has to be copied. */
  readonly arena = new Arena();
  readonly journal?: Journal;
  readonly keeper?: Keeper;
  private readonly volumes = new Map<string, Volume>();
  private readonly prefix: string;
  private temporaries = 0;

  constructor(
    readonly context: JobContext,
    readonly stores: TargetStores,
    readonly control: Control,
    /** Differs between the threads of a job. */
    lane: number,
    private readonly onProgress: (source: string, fraction: number) => void,
  ) {
    const { batch, options } = context;
    this.options = options;
    this.prefix = `${temporaryPrefix(batch?.id ?? 'spool')}${batch?.run ?? 0}-${lane}-`;
    if (batch) {
      this.journal = new Journal(batch.folder, `${batch.run}-${lane}`);
      this.keeper = new Keeper(batch, `${batch.run}-${lane}`, (folder) => this.temporaryPath(folder));
    }
  }

  temporaryPath(folder: string): string {
    return childPath(folder, `${this.prefix}${this.temporaries++}.tmp`);
  }

  volumeAt(folder: string): Volume {
    let volume = this.volumes.get(folder);
    if (!volume) this.volumes.set(folder, (volume = volumeAt(folder)));
    return volume;
  }

  /** To be called after each block of a long item: it reports progress, and stops on pause or cancel. */
  meter(source: string, totalBytes: number): (bytes: number) => void {
    let done = 0;
    let reported = 0;
    return (bytes) => {
      this.control.checkpoint();
      done += bytes;
      const now = Date.now();
      reported ||= now;
      if (now - reported < PROGRESS_INTERVAL_MS) return;
      reported = now;
      this.onProgress(source, Math.min(1, done / totalBytes));
    };
  }

  close(): void {
    this.journal?.close();
  }
}

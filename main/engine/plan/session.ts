import type { ConvertOptions } from '../../../shared/model/options';
import type { Volume } from '../../platform/platform';
import type { ReadOptions } from '../../stores/read';
import type { ArchiveSink } from '../../stores/sink';
import { Committer, type OpenBatch } from '../commit/committer';
import { requireWritable } from '../commit/file-state';
import { sourceStamps } from '../commit/stamp';
import type { Control } from '../control';
import type { ItemSteps } from '../kinds/steps';
import { nearestExisting } from '../paths';
import { LocalCopies } from '../scan/local-copies';
import type { TargetStores } from '../targets';
import type { Task } from './task';

/** What every thread of a job knows about it. Plain data. */
export interface JobContext {
  /** The kind of job. */
  action?: string;
  options: ConvertOptions;
  /** Only the code that runs plans asks, and none that makes or writes them. */
  dryRun: boolean;
  checksums: boolean;
  skipsSurvey?: boolean;
  /** Missing when nothing is recorded: in a dry run, and for work on an archive's members. */
  batch?: OpenBatch;
  /** The dry run's plan is to be run later. */
  keepsPlan?: boolean;
  devices?: Record<string, number>;
  /** The folder for local copies, when the job copies from a share. */
  copiesIn?: string;
}

/** What a sink declares, whether it is a folder or an archive. Every output is planned on such terms. */
export interface SinkTerms {
  options: ConvertOptions;
  stores: TargetStores;
  volume: Volume;
}

export function termsInside({ inside, store, keepsLinks }: ArchiveSink, options: ConvertOptions): SinkTerms {
  return {
    options: { ...options, ...inside },
    stores: { files: store, others: store },
    volume: {
      names: 'macos',
      attributeRoom: 0,
      maxValueBytes: 0,
      keepsHoles: true,
      keepsSymlinks: keepsLinks,
    },
  };
}

/** One thread's share of a job. */
export class Session extends Committer {
  readonly options: ConvertOptions;
  /** For a look at a source that leaves its data unread. */
  readonly metadataOptions: ReadOptions;
  readonly localCopies?: LocalCopies;
  private containerStamp?: [path: string, stamp: string][];
  private inside?: SinkTerms;
  private writable?: string;

  constructor(
    readonly context: JobContext,
    readonly stores: TargetStores,
    control: Control,
    lane: number,
    private readonly onProgress: (source: string, fraction: number) => void,
    readonly steps?: ItemSteps,
  ) {
    super(context.batch, control, lane, context.devices);
    this.options = context.options;
    this.metadataOptions = { ...context.options, metadataOnly: true };
    if (context.copiesIn !== undefined) this.localCopies = new LocalCopies(context.copiesIn);
  }

  termsFor({ member, folder }: Task): SinkTerms {
    const { options, stores } = this;
    if (member && stores.archive) return (this.inside ??= termsInside(stores.archive, options));
    return { options, stores, volume: this.volumeAt(folder.path) };
  }

  /** For the history's record of what a member's output needs. Members come one container after another. */
  stampOfContainer(path: string): [path: string, stamp: string][] {
    if (this.containerStamp?.[0]?.[0] !== path) this.containerStamp = sourceStamps([path]);
    return this.containerStamp;
  }

  /** For a dry run: throws what making a file in this folder, or making the folder, would. */
  checkWritable(folder: string): void {
    if (this.writable !== folder) requireWritable(nearestExisting(folder));
    this.writable = folder;
  }

  /** To be called after each block of a long item: it reports progress, and stops on pause or cancel. */
  meter(source: string, totalBytes: number): (bytes: number) => void {
    return this.control.meter(totalBytes, (fraction) => this.onProgress(source, fraction));
  }
}

import fs from 'node:fs';
import type { ConvertOptions } from '../../../shared/model/options';
import { systemPath } from '../../platform/files';
import type { Volume } from '../../platform/platform';
import type { ReadOptions } from '../../stores/read';
import type { ArchiveSink } from '../../stores/sink';
import { Keeper } from '../commit/keeper';
import { sourceStamps } from '../commit/stamp';
import type { Control } from '../control';
import { Journal } from '../commit/journal/journal';
import type { ItemSteps } from '../kinds/steps';
import { temporaryPrefix } from '../own-files';
import { childPath, nearestExisting } from '../paths';
import type { TargetStores } from '../targets';
import { deviceOf, VolumeCache } from '../volume-cache';
import type { Task } from './task';

/** What every thread of a job knows about it. Plain data. */
export interface JobContext {
  /** The kind of job. */
  action?: string;
  options: ConvertOptions;
  /** Only the code that runs plans asks, and none that makes or writes them. */
  dryRun: boolean;
  checksums: boolean;
  /** Missing when nothing is recorded: in a dry run, and for work on an archive's members. */
  batch?: { id: string; folder: string; run: number; inPlace?: boolean };
  /** The dry run's plan is to be run later. */
  keepsPlan?: boolean;
  devices?: Record<string, number>;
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

const PROGRESS_INTERVAL_MS = 150;

/** One thread's share of a job. */
export class Session {
  readonly options: ConvertOptions;
  /** For a look at a source that leaves its data unread. */
  readonly readingHeads: ReadOptions;
  readonly journal?: Journal;
  readonly keeper?: Keeper;
  private readonly volumes = new VolumeCache();
  private containerStamp?: [path: string, stamp: string][];
  private inside?: SinkTerms;
  private writable?: string;
  private readonly prefix: string;
  private temporaries = 0;

  constructor(
    readonly context: JobContext,
    readonly stores: TargetStores,
    readonly control: Control,
    /** Differs between the threads of a job. */
    lane: number,
    private readonly onProgress: (source: string, fraction: number) => void,
    readonly steps?: ItemSteps,
  ) {
    const { batch, options } = context;
    this.options = options;
    this.readingHeads = { ...options, metadataOnly: true };
    this.prefix = `${temporaryPrefix(batch?.id ?? 'spool')}${batch?.run ?? 0}-${lane}-`;
    if (batch) {
      this.journal = new Journal(batch.folder, `${batch.run}-${lane}`, batch.inPlace);
      this.keeper = new Keeper(batch, `${batch.run}-${lane}`, (folder) => this.temporaryPath(folder));
    }
  }

  temporaryPath(folder: string): string {
    return childPath(folder, `${this.prefix}${this.temporaries++}.tmp`);
  }

  volumeAt(folder: string): Volume {
    return this.volumes.at(folder);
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
    if (this.writable !== folder) fs.accessSync(systemPath(nearestExisting(folder)), fs.constants.W_OK);
    this.writable = folder;
  }

  /** A disk that is unmounted leaves its mount point, which would take the output. */
  cancelIfDiskGone(): boolean {
    const { devices } = this.context;
    const isGone =
      devices !== undefined &&
      Object.entries(devices).some(([folder, device]) => deviceOf(folder) !== device);
    if (isGone) this.control.cancel();
    return isGone;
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

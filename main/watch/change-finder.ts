import { dirname } from 'node:path';
import { ChangeFeed } from './change-feed';
import { Departures } from './departures';
import { Pacer } from './timing';
import { Tree } from './tree';
import type { RuleContext } from './rule-context';

/** How many polls skip a folder after it has raised an event. */
const QUIET_POLLS = 3;

export interface FinderListener {
  /** There is something for `look` to do. */
  wake(): void;
  ranOutOfWatches(): void;
}

/**
 * Finds what has changed in a folder, in three ways: events, a quick poll of the folders' times, and a rescan
 * of every file. Without events, the rescan runs more often.
 */
export class ChangeFinder {
  private readonly tree: Tree;
  private readonly departures: Departures;
  private readonly poll = new Pacer();
  private readonly rescan = new Pacer();
  private readonly changedPaths = new Set<string>();
  private readonly changedFolders = new Set<string>();
  /** Folders that were moved or deleted. The files inside them raise no events of their own. */
  private readonly leftFolders = new Set<string>();
  /** When each folder last raised an event. */
  private readonly heard = new Map<string, number>();
  private feed: ChangeFeed | undefined;
  /** The paths that the listing in progress has found so far. */
  private seen: Set<string> | undefined;

  constructor(
    private readonly context: RuleContext,
    listener: FinderListener,
  ) {
    const { spec, filter, ledger, arrivals, timing } = context;
    const noting = (changes: Set<string>) => (path: string) => {
      changes.add(path);
      listener.wake();
    };
    arrivals.settleTime = spec.poll ? timing.settleWhenPolling : timing.settle;
    if (!spec.poll) {
      this.feed = new ChangeFeed({
        changed: noting(this.changedPaths),
        changedIn: noting(this.changedFolders),
        exhausted: () => {
          this.close();
          arrivals.settleTime = timing.settleWhenPolling;
          this.rescan.due = 0;
          listener.ranOutOfWatches();
        },
      });
    }
    this.departures = new Departures(spec.folder, ledger, timing.depart);
    this.tree = new Tree(spec.folder, filter, {
      found: (path, stats) => {
        this.seen?.add(path);
        arrivals.observe(path, stats);
      },
      entered: (folder) => this.feed?.add(folder),
      left: (folder) => {
        this.feed?.remove(folder);
        this.leftFolders.add(folder);
      },
    });
  }

  /** Brings the arrivals up to date. */
  async look(): Promise<void> {
    const { arrivals, timing } = this.context;
    const now = performance.now();
    if (now >= this.rescan.due) {
      const ended = this.rescan.start(this.feed ? timing.rescan : timing.rescanWhenPolling);
      await this.scanAll();
      ended();
    }
    for (const path of this.changedPaths) this.heard.set(dirname(path), now);
    if (now >= this.poll.due) {
      for (const [folder, at] of this.heard)
        if (now - at > QUIET_POLLS * timing.poll) this.heard.delete(folder);
      for (const folder of this.poll.run(timing.poll, () => this.tree.changedFolders())) {
        // Events may have been dropped, but listing a large folder now would hold up the file that arrived.
        if (!this.heard.has(folder)) this.changedFolders.add(folder);
      }
      this.departures.forgetMissingBefore(now - timing.forget);
    }
    for (const path of this.changedPaths) {
      this.tree.check(path);
      this.departures.check(path);
      if (arrivals.get(path)) arrivals.observe(path);
    }
    if (this.changedFolders.size + this.leftFolders.size > 0) {
      this.listChanged();
      arrivals.reviewParked();
    }
    this.departures.recordDeparted();
    this.changedPaths.clear();
    this.changedFolders.clear();
    this.leftFolders.clear();
  }

  close(): void {
    this.feed?.close();
    this.feed = undefined;
  }

  private listChanged(): void {
    this.seen = new Set();
    for (const folder of this.changedFolders) this.tree.list(folder);
    this.departures.checkAllBut(this.seen, new Set([...this.changedFolders, ...this.leftFolders]));
    this.seen = undefined;
  }

  private async scanAll(): Promise<void> {
    this.seen = new Set();
    await this.tree.scan(this.context.spec.options.jobs);
    this.departures.checkAllBut(this.seen);
    this.seen = undefined;
  }
}

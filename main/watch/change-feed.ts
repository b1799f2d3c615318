import { join } from 'node:path';
import { FSWatcher } from 'chokidar';
import { hasRawBytes } from '../../shared/model/text';
import { errorCode } from '../platform/files';

/**
 * Left to itself, chokidar opens a watch for each file, and stats every file of a folder again at each event
 * in it. One watch on the folder reports the same changes, so it is kept from listing anything.
 */
class FolderWatch extends FSWatcher {
  override _readdirp(): undefined {
    return undefined;
  }
}

export interface ChangeListener {
  changed(path: string): void;
  /** Something in this folder changed, and the event does not say what. */
  changedIn(folder: string): void;
  /** The system has no more watches to give. */
  exhausted(): void;
}

/** chokidar takes paths as UTF-8, and reads a backslash as a separator on every system. */
function canWatch(folder: string): boolean {
  return !hasRawBytes(folder) && (process.platform === 'win32' || !folder.includes('\\'));
}

/** Change events for a set of folders. Polling covers a folder that cannot be watched. */
export class ChangeFeed {
  private readonly watches = new Map<string, FolderWatch>();

  constructor(private readonly listener: ChangeListener) {}

  add(folder: string): void {
    if (!canWatch(folder)) return;
    const watch = new FolderWatch({ atomic: false, followSymlinks: false, ignoreInitial: true });
    watch.on('raw', (_event, name) => {
      if (!name || name.includes('\ufffd')) this.listener.changedIn(folder);
      else this.listener.changed(join(folder, name));
    });
    // Files may have come between the folder's first listing and the start of its watch.
    watch.on('ready', () => this.listener.changedIn(folder));
    watch.on('error', (error) => {
      if (errorCode(error) === 'ENOSPC' || errorCode(error) === 'EMFILE') this.listener.exhausted();
    });
    this.watches.set(folder, watch);
    watch.add(folder);
  }

  remove(folder: string): void {
    // Closing drops the listeners, and an error that nobody hears is thrown.
    const watch = this.watches.get(folder);
    void watch?.close();
    watch?.on('error', () => {});
    this.watches.delete(folder);
  }

  close(): void {
    for (const folder of this.watches.keys()) this.remove(folder);
  }
}

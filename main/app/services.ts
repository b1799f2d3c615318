import type { BrowserWindow } from 'electron';
import type { Screen } from '../../shared/ipc/app-channels';
import type { JobSummary } from '../../shared/model/job';
import type { SettingsService } from './settings';

/** The window's queue, as the tray sees it. */
export interface QueueService {
  add(paths: string[]): void;
  /** Starts a new list that previews cleaning these paths. Nothing is removed until the user says so. */
  clean?(paths: string[]): void;
  /** Starts a new list with these disk images or archives opened. */
  open?(paths: string[]): void;
  /** True while a batch is converting or paused. */
  isRunning(): boolean;
  /** The kind of job that the list is set to. */
  action?(): string | undefined;
  /** For quitting: resolves once the item at work is rolled back. The next start offers to resume. */
  cancel(): Promise<void>;
  /** Called for every change, which may be many times a second. */
  onChange(listener: () => void): void;
  onBatchEnd(listener: (summary: JobSummary & { action?: string }) => void): void;
}

/** What the background features get from the rest of the app. */
export interface AppServices {
  /** Opens the main window, or brings it to the front. */
  showWindow(screen?: Screen): void;
  mainWindow(): BrowserWindow | undefined;
  /** Called for each new main window. Outside macOS the app quits when it closes, unless `close` is prevented. */
  onMainWindow(listener: (window: BrowserWindow) => void): void;
  /** Started with `--hidden`, as at login: no window opens until something calls `showWindow`. */
  launchedHidden: boolean;
  settings: SettingsService;
  queue: QueueService;
}

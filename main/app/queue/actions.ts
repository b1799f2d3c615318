// What both the menu and the window can ask for, and that involves the system's own dialogs or folders.
import { cp, mkdtemp } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { app, type BrowserWindow, type OpenDialogOptions, shell } from 'electron';
import { TwoforkError } from '../../../shared/model/errors';
import type { ReportFormat } from '../../../shared/model/report-formats';
import { printable } from '../../../shared/model/text';
import { statIfReachable } from '../../platform/files';
import { JobReport } from '../../report/of-job';
import { saveReport } from '../../report/report-file';
import { askForPaths, askWhereToSave } from '../file-dialogs';
import { SAMPLES_FOLDER } from '../locations';
import type { Queue } from './queue';
import type { Row } from './row-table';

export async function chooseAndAdd(
  queue: Queue,
  window: BrowserWindow,
  what: 'files' | 'folders',
): Promise<void> {
  // Only macOS has a dialog that takes both.
  const fileKinds: OpenDialogOptions['properties'] =
    process.platform === 'darwin' ? ['openFile', 'openDirectory'] : ['openFile'];
  const filePaths = await askForPaths(
    {
      title: what === 'files' ? 'Add files' : 'Add folders',
      properties: ['multiSelections', ...(what === 'files' ? fileKinds : ['openDirectory' as const])],
    },
    window,
  );
  if (filePaths.length > 0) queue.add(filePaths);
}

/** Adds a fresh copy, so that results can go beside it and no choice can harm the app's own. */
export async function addSamples(queue: Queue): Promise<void> {
  const parent = await mkdtemp(join(app.getPath('temp'), 'twofork-'));
  const copy = join(parent, 'Samples');
  await cp(SAMPLES_FOLDER, copy, { recursive: true });
  queue.add([copy]);
}

export async function exportReport(queue: Queue, window: BrowserWindow, format: ReportFormat): Promise<void> {
  const items = queue.table.all.map(({ result }) => result);
  const paths = [...new Set(queue.table.all.map(({ root }) => root))];
  const content = new JobReport({ action: queue.status().action, paths });
  const filePath = await askWhereToSave(
    {
      title: 'Export report',
      name: `Twofork report.${format}`,
      filters: [{ name: format.toUpperCase(), extensions: [format] }],
    },
    window,
  );
  if (filePath) await saveReport(filePath, format, content, items);
}

/** Shows the result once there is one, else the source, or the archive or folder that holds it. */
export function showInFolder({ stage, result }: Row): void {
  const written = stage === 'settled' && result.status !== 'cancelled' ? result.outputs : [];
  const candidates = [...written, result.source, ...result.inputs, dirname(result.source)];
  const path = candidates.find(statIfReachable);
  if (!path) throw new TwoforkError('not-found', `${printable(result.source)} is no longer there.`);
  shell.showItemInFolder(path);
}

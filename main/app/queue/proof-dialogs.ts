// Asks for the folders that manifests and bags need.
import { basename, dirname, join } from 'node:path';
import type { BrowserWindow } from 'electron';
import type { StartRequest } from '../../../shared/ipc/queue-channels';
import { isBag } from '../../engine/manifest/bag';
import { namesIn } from '../../platform/files';
import { askForFolder } from '../file-dialogs';
import type { Queue } from './queue';

export async function startWithManifest(
  queue: Queue,
  window: BrowserWindow,
  request: StartRequest,
): Promise<void> {
  const [first] = queue.foldersToRecord(request.rows);
  const place = await askForFolder('Save the manifest in', window, first && dirname(first));
  if (place) await queue.start(request, place);
}

export async function chooseProofFolder(
  queue: Queue,
  window: BrowserWindow,
  manifest: string,
): Promise<void> {
  const folder = await askForFolder('The folder to verify', window, dirname(manifest));
  if (folder) await queue.dropped?.setFolder(manifest, folder);
}

/** A bag needs a folder to itself, so one that holds other things gets a new folder for it. */
export async function chooseBag(queue: Queue, window: BrowserWindow): Promise<string | undefined> {
  const folder = await askForFolder('Choose a folder for the bag', window);
  if (!folder || isBag(folder) || namesIn(folder).length === 0) return folder;
  const [first] = queue.status().added.paths;
  return join(folder, first ? `${basename(first)} bag` : 'Bag');
}

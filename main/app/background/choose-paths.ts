import { app } from 'electron';
import { askForPaths } from '../file-dialogs';

/** Asks for files or folders, in front of whatever the user is doing. */
export function chooseFromTray(
  title: string,
  buttonLabel: string,
  kind: 'openFile' | 'openDirectory',
): Promise<string[]> {
  const isMac = process.platform === 'darwin';
  if (isMac) app.focus({ steal: true });
  // Only macOS lets one dialog choose both files and folders.
  const kinds = isMac ? (['openFile', 'openDirectory'] as const) : [kind];
  return askForPaths({ title, buttonLabel, properties: [...kinds, 'multiSelections'] });
}

/** Undefined when the user cancels. */
export async function chooseFolderFromTray(title: string, defaultPath: string): Promise<string | undefined> {
  if (process.platform === 'darwin') app.focus({ steal: true });
  const [path] = await askForPaths({ title, defaultPath, properties: ['openDirectory', 'createDirectory'] });
  return path;
}

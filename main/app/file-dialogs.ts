// The system's file dialogs. Since Electron 43 they start in Downloads unless told a folder, so the folder
// that the user last chose from is remembered here.
import { dirname, join } from 'node:path';
import { app, type BrowserWindow, dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';

let lastFolder: string | undefined;

const startFolder = (): string => lastFolder ?? app.getPath('home');

/** Empty when the user cancels. Without a window, the dialog stands alone. */
export async function askForPaths(options: OpenDialogOptions, window?: BrowserWindow): Promise<string[]> {
  const placed = { ...options, defaultPath: options.defaultPath ?? startFolder() };
  const { filePaths } = await (window
    ? dialog.showOpenDialog(window, placed)
    : dialog.showOpenDialog(placed));
  if (filePaths[0]) lastFolder = dirname(filePaths[0]);
  return filePaths;
}

/** Undefined when the user cancels. */
export async function askForFolder(
  title: string,
  window: BrowserWindow,
  startIn?: string,
): Promise<string | undefined> {
  const [path] = await askForPaths(
    { title, defaultPath: startIn, properties: ['openDirectory', 'createDirectory'] },
    window,
  );
  return path;
}

/** Undefined when the user cancels. */
export async function askWhereToSave(
  { name, ...options }: Omit<SaveDialogOptions, 'defaultPath'> & { name: string },
  window: BrowserWindow,
): Promise<string | undefined> {
  const defaultPath = join(startFolder(), name);
  const { canceled, filePath } = await dialog.showSaveDialog(window, { ...options, defaultPath });
  if (canceled || !filePath) return undefined;
  lastFolder = dirname(filePath);
  return filePath;
}

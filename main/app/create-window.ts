import { join } from 'node:path';
import { BrowserWindow, type BrowserWindowConstructorOptions } from 'electron';
import { PAGES_FOLDER, PRELOAD_SCRIPT, resourcePath } from './locations';

type WindowOptions = Omit<BrowserWindowConstructorOptions, 'webPreferences'>;

/** A sandboxed window on a page of renderer/, such as `drop-target/index.html`. */
export function createWindow(page: string, options: WindowOptions): BrowserWindow {
  const window = new BrowserWindow({
    icon: resourcePath('icons', 'icon.png'),
    ...options,
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.loadFile(join(PAGES_FOLDER, page)).catch((error: unknown) => {
    if (!window.isDestroyed()) console.error(`${page} did not load:`, error);
  });
  return window;
}

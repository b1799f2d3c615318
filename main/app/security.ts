import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, session } from 'electron';
import { PAGES_FOLDER } from './locations';

export function isOwnPage(url: string): boolean {
  try {
    return fileURLToPath(url).startsWith(PAGES_FOLDER + sep);
  } catch {
    return false;
  }
}

/** No page can navigate, open a window, gain a permission or load anything but the app's own files. */
export function lockDown(): void {
  // Chromium's own services, such as the spelling dictionaries, do not pass through webRequest.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
  app.once('ready', () => {
    const { defaultSession } = session;
    defaultSession.setSpellCheckerLanguages([]);
    defaultSession.setPermissionRequestHandler((_, __, answer) => answer(false));
    defaultSession.setPermissionCheckHandler(() => false);
    defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
      answer({ cancel: !isOwnPage(url) && !/^(blob|data|devtools):/.test(url) }),
    );
  });
}

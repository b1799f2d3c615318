import fs from 'node:fs';
import { platform } from './current';
import { close, openForReading } from './files';
import type { OpenFolder } from './platform';

/** Through Node's calls, where the system offers no quicker way. */
export function openFolder(path: string): OpenFolder {
  return (
    platform().openFolder?.(path) ?? {
      openFile: (_name, file) => openForReading(file),
      isBare: () => false,
      readStart: ({ fd }, page) => fs.readSync(fd, page, 0, page.length, 0),
      closeFile: close,
      close: () => {},
    }
  );
}

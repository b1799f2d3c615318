import fs from 'node:fs';
import { sep } from 'node:path';
import { platform } from './current';
import { close, openForReading } from './files';
import type { OpenFolder } from './platform';

/** Through Node's calls, where the system offers no quicker way. */
export function openFolder(path: string): OpenFolder {
  const prefix = path.endsWith(sep) ? path : path + sep;
  return (
    platform().openFolder?.(path) ?? {
      openFile: (name) => openForReading(prefix + name),
      isBare: () => false,
      readStart: ({ fd }, page) => fs.readSync(fd, page, 0, page.length, 0),
      closeFile: close,
      close: () => {},
    }
  );
}

import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import { OWN_PREFIX } from '../../../shared/naming/own-names';
import { planNames } from '../../../shared/naming/plan-names';
import { removeIfPresent } from '../../platform/files';
import { askWhereToSave } from '../file-dialogs';
import { handle } from '../ipc';
import { DetailsThread, inOwnThread } from './details-thread';

/** A stored name may hold anything, and the strictest of today's rules suit every disk. */
function suggestedName(name: string): string | undefined {
  return planNames([{ name, kind: 'file', shape: {} }], { rules: 'windows', taken: [], existing: [] })[0]
    ?.name;
}

export function installDetails(): void {
  // Two threads, so that scrolling through rows does not keep the selected file waiting.
  const pane = new DetailsThread();
  const rows = new DetailsThread();
  const unfinishedSaves = new Set<string>();
  app.on('quit', () => unfinishedSaves.forEach(removeIfPresent));

  handle('details:describe', (argument) =>
    argument.checksums
      ? inOwnThread((thread) => thread.run('describe', argument))
      : pane.run('describe', argument),
  );
  handle('details:page', (argument) => pane.run('page', argument));
  handle('details:preview', (argument) => pane.run('preview', argument));
  handle('details:names', (argument) => pane.run('names', argument));
  handle('details:own-icon', (argument) => rows.run('ownIcon', argument));
  handle('details:save', async ({ name, ...argument }, window) => {
    const path = await askWhereToSave(
      {
        title: argument.copy === undefined ? 'Save bytes' : 'Save a copy',
        name: suggestedName(name) ?? '',
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      },
      window,
    );
    if (!path) return undefined;
    const temporary = join(dirname(path), `${OWN_PREFIX}save-${randomUUID()}.tmp`);
    unfinishedSaves.add(temporary);
    try {
      await inOwnThread((thread) => thread.run('save', { ...argument, path, temporary }));
    } finally {
      unfinishedSaves.delete(temporary);
    }
    return path;
  });
}

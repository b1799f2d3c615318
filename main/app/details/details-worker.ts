import type { Whereabouts } from '../../../shared/details/whereabouts';
import { readPage } from '../../engine/details/byte-page';
import { describe } from '../../engine/details/describe';
import { Inspection } from '../../engine/details/inspection';
import { findOwnIcon } from '../../engine/details/own-icon';
import { copyContent, preview } from '../../engine/details/previews';
import { saveBytes } from '../../engine/details/save-bytes';
import { SourceFinder } from '../../engine/details/source-finder';
import { previewNames } from '../../engine/plan/name-previews';
import type { ReadSettings } from '../../engine/scan/scan';
import { serve } from '../../engine/threads/thread';
import type { Tasks } from './tasks';

/** Files stay open this long after their last use, so that paging or browsing a zip does not unpack it anew. */
const KEEP_OPEN_MS = 15_000;
const NEXT_THUMBNAIL_MS = 1000;
/** Forks up to this size are summed without being asked. */
const QUICK_CHECKSUM_BYTES = 8 * 1024 * 1024;

const finder = new SourceFinder();
let current: { key: string; inspection: Inspection } | undefined;
let closing: NodeJS.Timeout | undefined;
let releasing: NodeJS.Timeout | undefined;

function closeCurrent(): void {
  current?.inspection.opened.close();
  current = undefined;
}

function closeAll(): void {
  clearTimeout(closing);
  closeCurrent();
  finder.close();
}

async function inspect(file: ReadSettings & { where: Whereabouts }): Promise<Inspection> {
  const { where, encoding, prefer, nameFrom, decodeNames } = file;
  const reading = { encoding, prefer, nameFrom, decodeNames };
  const key = JSON.stringify([where, reading]);
  if (current?.key === key) return current.inspection;
  closeCurrent();
  const opened = await finder.open(where, reading);
  try {
    current = { key, inspection: new Inspection(opened, encoding) };
  } catch (error) {
    opened.close();
    throw error;
  }
  return current.inspection;
}

const tasks: Tasks = {
  async describe(argument) {
    closeCurrent();
    const inspection = await inspect(argument);
    const { dataFork, resourceFork } = inspection.opened.file;
    const isQuick = dataFork.length + resourceFork.length <= QUICK_CHECKSUM_BYTES;
    try {
      return describe(inspection, { checksums: argument.checksums || isQuick });
    } finally {
      // Merely selecting a file must not hold it open: on Windows that would stop its folder being moved.
      closeCurrent();
    }
  },
  async page({ selection, offset, length, ...file }) {
    return readPage((await inspect(file)).bytes(selection), offset, length, file.encoding);
  },
  async preview({ selection, copy, ...file }) {
    try {
      return preview(await inspect(file), selection, copy);
    } finally {
      // Thumbnails come one after another, so the file stays open for the next.
      releasing = setTimeout(closeCurrent, selection ? NEXT_THUMBNAIL_MS : 0);
    }
  },
  ownIcon: ({ places, size }) => findOwnIcon(places, size, finder),
  names: ({ file, siblings, options }) => previewNames(file, siblings, options),
  async save({ selection, copy, path, temporary, ...file }) {
    const inspection = await inspect(file);
    const isBytes = selection && copy === undefined;
    const range = isBytes ? inspection.bytes(selection) : copyContent(inspection, selection, copy ?? 0);
    saveBytes(range, { path, temporary, inputs: file.where.files });
  },
};

function thenCloseLater(task: (argument: never) => Promise<unknown>): typeof task {
  return (argument) => {
    clearTimeout(closing);
    clearTimeout(releasing);
    return task(argument).finally(() => (closing = setTimeout(closeAll, KEEP_OPEN_MS)));
  };
}

const calls = Object.fromEntries(Object.entries(tasks).map(([name, task]) => [name, thenCloseLater(task)]));
// One at a time, since a task may close the source that another is reading.
serve(calls, { inTurn: true, onClose: closeAll });

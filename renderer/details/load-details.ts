import type { FileDescription } from '../../shared/details/description';
import type { Preview } from '../../shared/details/preview/preview';
import type { Side, Whereabouts } from '../../shared/details/whereabouts';
import { TwoforkError } from '../../shared/model/errors';
import type { ItemStatus } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import { invoke } from '../common/ipc';

type ReadChoices = Pick<ConvertOptions, 'encoding' | 'prefer' | 'nameFrom' | 'decodeNames'>;

export interface Wanted {
  original: Whereabouts;
  output: Whereabouts | undefined;
  side: Side;
  reading: ReadChoices;
  /** A retry may find another file at the same path. */
  status: ItemStatus;
  /** Of the queue's plan, which is made again whenever a file is edited or a batch undone. */
  revision: number;
}

export interface Loaded {
  /** What was read, and how. */
  from: ReadChoices & { where: Whereabouts };
  /** False once the output has taken the original's place. */
  hasOriginal: boolean;
  side: Side;
  file: FileDescription | TwoforkError;
  preview?: Promise<Preview>;
}

/** The facts wait this long for the preview, so that it does not push them down a moment after they appear. */
const PREVIEW_WAIT_MS = 150;

const isMissing = ({ file }: Loaded): boolean => file instanceof TwoforkError && file.code === 'not-found';

/** Then the pane keeps its place, and a sound goes on playing. */
export function showsTheSame(...both: [Loaded | undefined, Loaded]): boolean {
  const [before, after] = both.map((each) => JSON.stringify(each));
  return before === after && !(both[1].file instanceof TwoforkError);
}

async function read(where: Whereabouts, reading: ReadChoices, side: Side = 'original'): Promise<Loaded> {
  const from = { where, ...reading };
  const file = await invoke('details:describe', { ...from, checksums: false }).catch((error: unknown) =>
    error instanceof TwoforkError ? error : new TwoforkError('system', String(error)),
  );
  return { from, hasOriginal: true, side, file };
}

async function readSide({ original, output, side, reading }: Wanted): Promise<Loaded> {
  // The choices of how to read were for the original. The output is read as it is.
  const readOutput = (where: Whereabouts): Promise<Loaded> =>
    read(where, { encoding: reading.encoding }, 'output');
  if (!output) return read(original, reading);
  const isOverwritten = output.files.includes(original.files[0] ?? '');
  const before = isOverwritten ? undefined : await read(original, reading);
  if (!before || isMissing(before)) return { ...(await readOutput(output)), hasOriginal: false };
  return side === 'original' ? before : readOutput(output);
}

export async function loadDetails(wanted: Wanted): Promise<Loaded> {
  const loaded = await readSide(wanted);
  if (loaded.file instanceof TwoforkError || loaded.file.kind === 'folder') return loaded;
  const preview = invoke('details:preview', loaded.from);
  await Promise.race([preview.catch(() => {}), new Promise((done) => setTimeout(done, PREVIEW_WAIT_MS))]);
  return { ...loaded, preview };
}

import type { FileDescription } from '../../shared/details/description';
import type { Whereabouts } from '../../shared/details/whereabouts';
import { TwoforkError } from '../../shared/model/errors';
import type { ItemStatus } from '../../shared/model/job';
import type { NameEncoding } from '../../shared/model/options';
import { invoke } from '../common/ipc';

export type Side = 'original' | 'output';

export interface Wanted {
  original: Whereabouts;
  output: Whereabouts | undefined;
  side: Side;
  encoding: NameEncoding;
  /** A retry may find another file at the same path. */
  status: ItemStatus;
}

export interface Loaded {
  /** What was read, and how. */
  from: { where: Whereabouts; encoding: NameEncoding };
  /** False once the output has taken the original's place. */
  hasOriginal: boolean;
  file: FileDescription | TwoforkError;
}

async function read(where: Whereabouts, encoding: NameEncoding): Promise<Loaded> {
  const from = { where, encoding };
  const file = await invoke('details:describe', { ...from, checksums: false }).catch((error: unknown) =>
    error instanceof TwoforkError ? error : new TwoforkError('system', String(error)),
  );
  return { from, hasOriginal: true, file };
}

export async function loadDetails({ original, output, side, encoding }: Wanted): Promise<Loaded> {
  if (!output) return read(original, encoding);
  const isOverwritten = output.files.includes(original.files[0] ?? '');
  const before = isOverwritten ? undefined : await read(original, encoding);
  if (!before || (before.file instanceof TwoforkError && before.file.code === 'not-found')) {
    return { ...(await read(output, encoding)), hasOriginal: false };
  }
  return side === 'original' ? before : read(output, encoding);
}

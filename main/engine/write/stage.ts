// Has an item's output written under temporary names, reads it back, and compares it with the source.
import { type ByteRange, EMPTY_RANGE } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { differences, type OnBlock, sameContent } from '../../stores/compare';
import { NO_ATTRIBUTES, readStored, type Stored } from '../../stores/read';
import type { Companion } from '../../stores/store';
import { attributeStamp, stampAt, stampOf } from '../commit/stamp';
import type { StagedFile } from '../commit/transaction';
import { companionsFor, OutputFiles, type Staging } from './output-files';
import { companionPath, locationOf } from './places';
import { withWrappedFile } from './read-wrapped';

export { companionsFor, type StagedFile };

export interface Staged {
  files: StagedFile[];
  /** What did not fit native attributes. */
  overflow: ReadonlyMap<string, ByteRange>;
  /** The attributes that an adopted file is to end up with. */
  adopted?: { attributes: ReadonlyMap<string, ByteRange>; stamp: string };
}

interface Written {
  main: string;
  /** Each with its temporary path, and the one that it is to get. */
  companions: { path: string; role: Companion['role']; finalPath: string }[];
  /** The attributes for which an adopted file has room. */
  fitting: ReadonlyMap<string, ByteRange> | undefined;
}

function check(back: Stored | undefined, { draft, overflow }: OutputFiles, onBlock: OnBlock): void {
  const { layout, isCopy } = draft;
  const expected = layout.readsBackAs;
  let faults = 'the file as a whole';
  if (back && isCopy) {
    const marks = [...(layout.attributes ?? [])].filter(([name]) => !overflow.has(name));
    const [spoilt] =
      marks.find(([name, value]) => !sameContent(value, back.attributes.get(name) ?? EMPTY_RANGE)) ?? [];
    if (spoilt === undefined && sameContent(expected.dataFork, back.file.dataFork, onBlock)) return;
    faults = spoilt === undefined ? 'the data' : `the attribute ${spoilt}`;
  } else if (back?.damage.length === 0) {
    const found = differences(expected, back.file, { onBlock });
    if (found.length === 0) return;
    faults = found.map(({ what }) => what).join(', ');
  }
  throw new TwoforkError('verify-failed', `The output read back differently from the source, in ${faults}.`);
}

/** An output that cannot be opened again is the disk's fault, where the same error would blame a source. */
function failVerification(error: unknown): never {
  const isUnreadable =
    error instanceof TwoforkError && ['damaged', 'limit', 'unsupported'].includes(error.code);
  throw isUnreadable ? new TwoforkError('verify-failed', 'The output could not be read back.') : error;
}

async function stageWrapper(staging: Staging, onBlock: OnBlock): Promise<Staged> {
  const { session } = staging;
  const output = new OutputFiles(staging, onBlock);
  const temporary = await output.writeWrapper().finally(() => output.close());
  const { draft } = output;
  const { wrapper } = session.stores;
  const reading = { encoding: session.options.encoding, control: session.control, name: draft.choice.name };
  if (!wrapper) check(undefined, output, onBlock);
  else
    await withWrappedFile(temporary, wrapper, reading, (back) => check(back, output, onBlock)).catch(
      failVerification,
    );
  output.offerForLinks();
  return { files: [{ temporary, path: draft.path, stamp: stampAt(temporary) }], overflow: NO_ATTRIBUTES };
}

function writeFiles({ task, session, adopt }: Staging, output: OutputFiles): Written {
  const fitting = adopt === undefined ? undefined : output.tryAttributes(adopt);
  const main = adopt ?? output.writeMain();
  const companions: Written['companions'] = [];
  companionsFor(output.draft.layout, output.overflow, session, output.draft.isCopy).forEach((companion) => {
    const finalPath = companionPath(task.folder, companion);
    companions.push({ path: output.writeCompanion(companion), role: companion.role, finalPath });
  });
  return { main, companions, fitting };
}

function readBack(
  { file, session, adopt }: Staging,
  { draft, opened }: OutputFiles,
  written: Written,
): Stored {
  const main = { kind: file.kind, name: draft.choice.name, path: written.main };
  const location = locationOf(main, written.companions, draft.store);
  location.opaque = draft.isCopy || (!session.options.carry && !draft.layout.body);
  if (file.kind === 'folder') location.modifiedMs = draft.modifiedMs;
  const metadataOnly = adopt !== undefined;
  const back = readStored(location, {
    encoding: 'auto',
    attributes: written.fitting,
    metadataOnly,
    opened,
  });
  // An adopted file's data is the source's own, and needs no comparing with itself.
  if (metadataOnly && back.parts[0]?.role === 'data') back.file.dataFork = file.dataFork;
  return back;
}

function stamped({ parts, attributes }: Stored, { draft, overflow }: OutputFiles, written: Written): Staged {
  const { fitting } = written;
  const staged: Staged = { files: [], overflow, adopted: undefined };
  parts.forEach(({ path: temporary, stats, content }) => {
    const companion = written.companions.find(({ path }) => path === temporary);
    if (!companion && fitting)
      staged.adopted = { attributes: fitting, stamp: attributeStamp(stats, fitting) };
    else {
      const stamp = stampOf(stats, content, companion ? NO_ATTRIBUTES : attributes);
      staged.files.push({ temporary, path: companion?.finalPath ?? draft.path, stamp });
    }
  });
  return staged;
}

/** For a layout that is no stream. */
export function stageFiles(staging: Staging, onBlock: OnBlock): Staged {
  const output = new OutputFiles(staging, onBlock);
  let back: Stored | undefined;
  try {
    const written = writeFiles(staging, output);
    back = readBack(staging, output, written);
    check(back, output, onBlock);
    output.offerForLinks();
    return stamped(back, output, written);
  } finally {
    back?.close();
    output.close();
  }
}

export async function stage(staging: Staging, onBlock: OnBlock): Promise<Staged> {
  return (staging.draft.layout.stream ? stageWrapper : stageFiles)(staging, onBlock);
}

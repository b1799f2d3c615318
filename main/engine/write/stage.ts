// Writes an item's output under temporary names, reads it back, and compares it with the source.
import fs from 'node:fs';
import { type ByteRange, joinBytes, rangeOf } from '../../../shared/model/bytes';
import { sameTime } from '../../../shared/model/dates';
import { TwoforkError } from '../../../shared/model/errors';
import type { MacFile } from '../../../shared/model/mac-file';
import { platform } from '../../platform/current';
import { close, contentOf, createNew, removeIfPresent, withOpenFile, writeFully } from '../../platform/files';
import type { Handle } from '../../platform/platform';
import { differences, type OnBlock, sameContent } from '../../stores/compare';
import { readStored, type Stored } from '../../stores/read';
import type { Companion, Laid } from '../../stores/store';
import { attributeStamp, stampOf } from '../commit/stamp';
import type { Task } from '../plan/task';
import type { Session } from '../session';
import { type Draft, draftAt } from './draft';
import { companionPath, locationOf } from './places';
import { withWrappedFile } from './read-wrapped';
import {
  noRoomError,
  type Ownership,
  setOwnership,
  setTimes,
  writeAttributes,
  writeRanges,
} from './temporary';

export interface StagedFile {
  temporary: string;
  path: string;
  stamp: string;
}

export interface Staged {
  files: StagedFile[];
  /** What did not fit native attributes. */
  overflow: ReadonlyMap<string, ByteRange>;
  /** The attributes that an adopted file is to end up with. */
  adopted?: { attributes: ReadonlyMap<string, ByteRange>; stamp: string };
}

export interface Staging {
  task: Task;
  source: Stored;
  file: MacFile;
  draft: Draft;
  session: Session;
  /** An existing file or folder that becomes the main one, so that its data is not written again. */
  adopt?: string;
  /** Every temporary file is listed here as it is made, for the caller to remove if need be. */
  temporaries: string[];
}

const NONE: ReadonlyMap<string, ByteRange> = new Map();

export function companionsFor(
  laid: Laid,
  rest: ReadonlyMap<string, ByteRange>,
  { options }: Session,
): Companion[] {
  if (rest.size === 0) return laid.companions;
  const companions = laid.overflow?.(new Map(rest));
  if (!companions || options.ifTooBig === 'fail') throw noRoomError(rest, companions !== undefined);
  return companions;
}

function ownershipOf({ parts: [first] }: Stored): Ownership {
  const { uid, gid, mode, atimeMs } = first?.stats ?? { uid: -1, gid: -1, mode: 0o644, atimeMs: Date.now() };
  return { uid, gid, mode, atimeMs };
}

function create({ session, task, temporaries }: Staging, mode: number): Handle {
  // Owner access is needed for attributes and for reading back; the exact mode is set last.
  const handle = createNew(session.temporaryPath(task.folder.path), (mode & 0o777) | 0o600);
  temporaries.push(handle.path);
  return handle;
}

function finishMain(
  staging: Staging,
  handle: Handle,
  owner: Ownership,
): { draft: Draft; rest: ReadonlyMap<string, ByteRange> } {
  const { task, file, session, source } = staging;
  let { draft } = staging;
  setTimes(handle, owner, draft.modifiedMs);
  const stats = fs.fstatSync(handle.fd);
  // Where the volume cannot hold the file's date, the carrier has to know what it holds instead.
  if (!sameTime(stats.mtimeMs, draft.modifiedMs) && !draft.laid.body && !draft.laid.stream) {
    draft = draftAt(task, file, draft.choice, session, stats.mtimeMs);
  }
  const [main] = source.parts;
  if (main && !task.container) platform().copyHostAttributes?.(main, handle);
  const { attributes } = draft.laid;
  const rest = attributes ? writeAttributes(handle, attributes) : NONE;
  // Elsewhere, writing an attribute counts as changing the file.
  if (attributes && process.platform !== 'linux') setTimes(handle, owner, draft.modifiedMs);
  setOwnership(handle, owner, stats);
  return { draft, rest };
}

/** Finds out what fits by giving the attributes to an empty stand-in. */
function tryAttributes(
  staging: Staging,
  adopt: string,
): { kept: Map<string, ByteRange>; rest: ReadonlyMap<string, ByteRange> } {
  const { attributes } = staging.draft.laid;
  if (!attributes || attributes.size === 0) return { kept: new Map(), rest: NONE };
  const standIn = create(staging, 0o600);
  try {
    withOpenFile(adopt, (main) => platform().copyHostAttributes?.(main, standIn));
    const rest = writeAttributes(standIn, attributes);
    const lasting = (value: ByteRange): ByteRange =>
      value.bytes ? rangeOf(joinBytes([value.bytes])) : value;
    const fitting = [...attributes].filter(([name]) => !rest.has(name));
    return { kept: new Map(fitting.map(([name, value]) => [name, lasting(value)])), rest };
  } finally {
    close(standIn);
    removeIfPresent(standIn.path);
    staging.temporaries.pop();
  }
}

function writeCompanion(staging: Staging, companion: Companion, owner: Ownership, onBlock: OnBlock): string {
  const handle = create(staging, owner.mode);
  try {
    writeRanges(handle.fd, companion.content, onBlock);
    setTimes(handle, owner, staging.draft.modifiedMs);
    setOwnership(handle, owner, fs.fstatSync(handle.fd));
  } finally {
    close(handle);
  }
  return handle.path;
}

function check(back: Stored | undefined, { laid, isCopy }: Draft, onBlock: OnBlock): void {
  const expected = laid.readsBackAs;
  let faults = ['the file as a whole'];
  if (back && isCopy)
    faults = sameContent(expected.dataFork, back.file.dataFork, onBlock) ? [] : ['the data'];
  else if (back?.damage.length === 0)
    faults = differences(expected, back.file, { onBlock }).map(({ what }) => what);
  if (faults.length === 0) return;
  throw new TwoforkError(
    'verify-failed',
    `The output read back differently from the source, in ${faults.join(', ')}.`,
  );
}

async function stageWrapper(staging: Staging, onBlock: OnBlock): Promise<Staged> {
  const { draft, session, source } = staging;
  const owner = ownershipOf(source);
  const handle = create(staging, owner.mode);
  try {
    for await (const chunk of draft.laid.stream?.() ?? []) {
      writeFully(handle.fd, chunk);
      onBlock(chunk.length);
    }
    finishMain(staging, handle, owner);
  } finally {
    close(handle);
  }
  const { wrapper } = session.stores;
  const reading = { encoding: session.options.encoding, control: session.control };
  if (!wrapper) check(undefined, draft, onBlock);
  else await withWrappedFile(handle.path, wrapper, reading, (back) => check(back, draft, onBlock));
  const stamp = withOpenFile(handle.path, (file) =>
    stampOf(file.stats, contentOf(file), platform().readAttributes(file)),
  );
  return { files: [{ temporary: handle.path, path: draft.path, stamp }], overflow: NONE };
}

function stageFiles(staging: Staging, onBlock: OnBlock): Staged {
  const { task, file, source, session, adopt } = staging;
  const owner = ownershipOf(source);
  let { draft } = staging;
  let main = adopt;
  let kept: Map<string, ByteRange> | undefined;
  let rest: ReadonlyMap<string, ByteRange>;
  if (adopt === undefined) {
    const handle = create(staging, owner.mode);
    main = handle.path;
    try {
      writeRanges(handle.fd, draft.laid.body ?? [file.dataFork], onBlock);
      ({ draft, rest } = finishMain(staging, handle, owner));
    } finally {
      close(handle);
    }
  } else ({ kept, rest } = tryAttributes(staging, adopt));

  const companionOwner = { uid: owner.uid, gid: owner.gid, mode: owner.mode & 0o666, atimeMs: owner.atimeMs };
  const companions = companionsFor(draft.laid, rest, session);
  const written = companions.map((companion) => ({
    path: writeCompanion(staging, companion, companionOwner, onBlock),
    role: companion.role,
  }));

  const location = locationOf({ kind: file.kind, name: draft.choice.name, path: main }, written, draft.store);
  location.opaque = draft.isCopy || (!session.options.carry && !draft.laid.body);
  if (file.kind === 'folder') location.modifiedMs = draft.modifiedMs;
  const back = readStored(location, {
    encoding: 'auto',
    attributes: kept,
    metadataOnly: adopt !== undefined,
    arena: session.arena,
  });
  try {
    const [mainPart] = back.parts;
    // An adopted file's data is the source's own, and needs no comparing with itself.
    if (adopt !== undefined && mainPart?.role === 'data') back.file.dataFork = file.dataFork;
    check(back, draft, onBlock);
    const files: StagedFile[] = [];
    for (const part of back.parts) {
      if (part.path === adopt) continue;
      const companion =
        part === mainPart ? undefined : companions[written.findIndex(({ path }) => path === part.path)];
      const stamp = stampOf(part.stats, part.content, companion ? NONE : back.attributes);
      files.push({
        temporary: part.path,
        path: companion ? companionPath(task.folder, companion) : draft.path,
        stamp,
      });
    }
    const adopted = kept && mainPart && { attributes: kept, stamp: attributeStamp(mainPart.stats, kept) };
    return { files, overflow: rest, adopted };
  } finally {
    back.close();
  }
}

export function stage(staging: Staging, onBlock: OnBlock): Staged | Promise<Staged> {
  return staging.draft.laid.stream ? stageWrapper(staging, onBlock) : stageFiles(staging, onBlock);
}

// Writes an item's files under temporary names.
import fs from 'node:fs';
import { type ByteRange, joinBytes, rangeOf, totalLength } from '../../../shared/model/bytes';
import { sameTime } from '../../../shared/model/dates';
import type { MacFile } from '../../../shared/model/mac-file';
import { platform } from '../../platform/current';
import {
  close,
  closeAll,
  createNew,
  type OpenFile,
  removeIfPresent,
  withOpenFile,
  writeFully,
} from '../../platform/files';
import type { Handle } from '../../platform/platform';
import type { OnBlock } from '../../stores/compare';
import { NO_ATTRIBUTES, type Stored } from '../../stores/read';
import type { Companion, Laid } from '../../stores/store';
import type { Task } from '../plan/task';
import type { Session } from '../session';
import { type Draft, draftAt } from './draft';
import {
  noRoomError,
  type Ownership,
  setOwnership,
  setTimes,
  writeAttributes,
  writeRanges,
} from './temporary';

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

const OWNER_MAY_READ = 0o400;
const LONG_FORK = 16 * 1024 * 1024;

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

/** For a source with no file of its own, as a folder that only a container lists. */
function nobodysOwnership(): Ownership {
  return { uid: -1, gid: -1, mode: 0o644, atimeMs: Date.now() };
}

export class OutputFiles {
  /** Changes when the volume turns out not to hold the file's date. */
  draft: Draft;
  /** What did not fit native attributes. */
  overflow = NO_ATTRIBUTES;
  /** The finished files that are still open, by path. */
  readonly opened = new Map<string, OpenFile>();
  private readonly handles: Handle[] = [];
  private readonly owner: Ownership;
  /** Elsewhere a file may change as it is closed, and only opening it again shows what it has become. */
  private readonly staysOpen: boolean;

  constructor(
    private readonly staging: Staging,
    private readonly onBlock: OnBlock,
  ) {
    const { draft, source, session, task } = staging;
    this.draft = draft;
    this.owner = source.parts[0]?.stats ?? nobodysOwnership();
    this.staysOpen = session.volumeAt(task.folder.path).local === true;
  }

  private create(mode: number): Handle {
    const { session, task, temporaries } = this.staging;
    // Owner access is needed for attributes and for reading back; the exact mode is set last.
    const handle = createNew(session.temporaryPath(task.folder.path), (mode & 0o777) | 0o600, this.staysOpen);
    temporaries.push(handle.path);
    this.handles.push(handle);
    return handle;
  }

  /** `stats` are from after its times were set. */
  private finish(handle: Handle, mode: number, stats: fs.Stats): string {
    const { path, fd } = handle;
    const { uid, gid, atimeMs } = this.owner;
    const changed = setOwnership(handle, { uid, gid, mode, atimeMs }, stats);
    // A file that its maker cannot open again must fail to read back: undo could not check it.
    if (this.staysOpen && mode & OWNER_MAY_READ)
      this.opened.set(path, { path, fd, stats: changed ? fs.fstatSync(fd) : stats });
    else close(this.handles.pop() as Handle);
    return path;
  }

  private finishMain(handle: Handle): string {
    const { task, file, session, source } = this.staging;
    const main = source.parts[0];
    if (main && !task.container) platform().copyHostAttributes?.(main, handle);
    setTimes(handle, this.owner, this.draft.modifiedMs);
    const stats = fs.fstatSync(handle.fd);
    const { laid, choice, modifiedMs } = this.draft;
    // Where the volume cannot hold the file's date, the carrier has to know what it holds instead.
    if (!sameTime(stats.mtimeMs, modifiedMs) && !laid.body && !laid.stream) {
      this.draft = draftAt(task, file, choice, session, stats.mtimeMs);
    }
    const { attributes } = this.draft.laid;
    if (attributes) {
      this.overflow = writeAttributes(handle, attributes);
      // Elsewhere, writing an attribute counts as changing the file.
      if (process.platform !== 'linux') setTimes(handle, this.owner, this.draft.modifiedMs);
    }
    return this.finish(handle, this.owner.mode, stats);
  }

  /** Each of these returns the temporary path. */
  writeMain(): string {
    const handle = this.create(this.owner.mode);
    const { dataFork } = this.staging.file;
    const content = this.draft.laid.body ?? [dataFork];
    if (dataFork.length >= LONG_FORK) platform().reserveRoom?.(handle, totalLength(content));
    writeRanges(handle.fd, content, this.onBlock);
    return this.finishMain(handle);
  }

  async writeWrapper(): Promise<string> {
    const handle = this.create(this.owner.mode);
    for await (const chunk of this.draft.laid.stream?.() ?? []) {
      writeFully(handle.fd, chunk);
      this.onBlock(chunk.length);
    }
    return this.finishMain(handle);
  }

  writeCompanion({ content }: Companion): string {
    const mode = this.owner.mode & 0o666;
    const handle = this.create(mode);
    writeRanges(handle.fd, content, this.onBlock);
    setTimes(handle, this.owner, this.draft.modifiedMs);
    return this.finish(handle, mode, fs.fstatSync(handle.fd));
  }

  /** Finds out which attributes an adopted file has room for, by giving them to an empty stand-in. */
  tryAttributes(adopt: string): ReadonlyMap<string, ByteRange> {
    const { attributes } = this.draft.laid;
    if (!attributes || attributes.size === 0) return NO_ATTRIBUTES;
    const standIn = this.create(0o600);
    try {
      withOpenFile(adopt, (main) => platform().copyHostAttributes?.(main, standIn));
      this.overflow = writeAttributes(standIn, attributes);
      const lasting = (value: ByteRange): ByteRange =>
        value.bytes ? rangeOf(joinBytes([value.bytes])) : value;
      const fitting = [...attributes].filter(([name]) => !this.overflow.has(name));
      return new Map(fitting.map(([name, value]) => [name, lasting(value)]));
    } finally {
      this.handles.pop();
      close(standIn);
      removeIfPresent(standIn.path);
      this.staging.temporaries.pop();
    }
  }

  close(): void {
    closeAll(this.handles);
  }
}

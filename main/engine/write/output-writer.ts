// Writes an item's files under temporary names.
import type { Stats } from 'node:fs';
import { type ByteRange, joinBytes, rangeOf, totalLength } from '../../../shared/model/bytes';
import { sameTime } from '../../../shared/model/dates';
import { TwoforkError } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import {
  close,
  closeAll,
  createNew,
  fstat,
  linkIfPossible,
  type OpenFile,
  removeIfPresent,
  withOpenFile,
  writeFully,
} from '../../platform/files';
import { type Ownership, setOwnership } from '../../platform/ownership';
import type { Handle, Volume } from '../../platform/platform';
import type { OnBlock } from '../../stores/compare';
import { NO_ATTRIBUTES } from '../../stores/read';
import type { Companion } from '../../stores/store';
import { holdsAttributes } from '../commit/steps';
import { contentKey, type HardLinks, holeBytesOf } from '../plan/growth';
import type { ItemPlan } from '../plan/decide';
import { type Output, outputAt } from '../plan/output';
import { setTimes, writeAttributes, writeRanges, writeSparsely } from './temporary';

const OWNER_MAY_READ = 0o400;
const LONG_FORK = 16 * 1024 * 1024;

/** For a source with no file of its own, as a folder that only a container lists. */
function nobodysOwnership(): Ownership {
  return { uid: -1, gid: -1, mode: 0o644, atimeMs: Date.now() };
}

export class OutputWriter {
  /** The finished files that are still open, by path. */
  readonly opened = new Map<string, OpenFile>();
  private readonly handles: Handle[] = [];
  private readonly owner: Ownership;
  /** Elsewhere a file may change as it is closed, and only opening it again shows what it has become. */
  private readonly staysOpen: boolean;
  private readonly volume: Volume;
  private readonly skipsZeros: boolean;
  /** The files that it wrote, by content key. */
  private readonly linkable = new Map<string, string>();

  /**
   * `output` is replaced when the volume turns out not to hold its date or its attributes. Each temporary file is
   * added to `temporaries`. `hardLinks` is for a source with other names, whose outputs it may share.
   */
  constructor(
    private readonly plan: Pick<ItemPlan, 'task' | 'source' | 'session'>,
    public output: Output,
    private readonly temporaries: string[],
    private readonly onBlock: OnBlock,
    private readonly hardLinks?: HardLinks,
  ) {
    const { source, session, task } = plan;
    this.owner = source.parts[0]?.stats ?? nobodysOwnership();
    this.volume = session.volumeAt(task.folder.path);
    this.staysOpen = this.volume.local === true;
    this.skipsZeros = this.volume.keepsHoles === true && holeBytesOf(source) > 0;
  }

  private fill({ fd }: Handle, content: readonly ByteRange[]): void {
    (this.skipsZeros ? writeSparsely : writeRanges)(fd, content, this.onBlock);
  }

  /** Where the volume cannot hold the file's date, the carrier has to know what it holds instead. */
  private acceptTime(onDiskMs: number): void {
    const { task, session } = this.plan;
    const { file, layout, choice, modifiedMs } = this.output;
    if (!sameTime(onDiskMs, modifiedMs) && !layout.body && !layout.stream)
      this.output = { ...this.output, ...outputAt(task, file, choice, session, onDiskMs) };
  }

  /**
   * What the plan sends to the sidecar is not tried, except a value past the volume's usual limit, which some are
   * set up to exceed. A volume can also have less room than the plan could know.
   */
  private setAttributes(handle: Handle, attributes: ReadonlyMap<string, ByteRange>): void {
    const { overflow } = this.output;
    const isWithheld = (name: string, { length }: ByteRange): boolean =>
      overflow.has(name) && length <= this.volume.maxValueBytes;
    this.acceptOverflow(writeAttributes(handle, attributes, isWithheld));
  }

  private acceptOverflow(overflow: Output['overflow']): void {
    if (overflow.size + this.output.overflow.size > 0) this.output = { ...this.output, overflow };
  }

  /** Another name for an earlier output with the same content. `key` is for the output if it has to be written. */
  private link(companion?: Companion): { path?: string; key?: string } {
    const { hardLinks, temporaries } = this;
    const { source, session, task } = this.plan;
    if (!hardLinks || !this.volume.keepsHardLinks) return {};
    const key = contentKey(source, this.output, companion?.content);
    const earlier = hardLinks.written.get(key);
    const path = session.temporaryPath(task.folder.path);
    if (!earlier || !linkIfPossible(earlier.path, path)) return { key };
    temporaries.push(path);
    if (companion) return { path };
    this.acceptTime(earlier.modifiedMs);
    const attributes = [...(this.output.layout.attributes ?? [])];
    this.acceptOverflow(new Map(attributes.filter(([name]) => earlier.overflow.includes(name))));
    return { path };
  }

  private written(key: string | undefined, path: string): string {
    if (key !== undefined) this.linkable.set(key, path);
    return path;
  }

  /** Once they are verified, later items may link to its files. */
  offerForLinks(): void {
    for (const [key, path] of this.linkable) {
      const overflow = [...this.output.overflow.keys()];
      this.hardLinks?.written.set(key, { path, overflow, modifiedMs: this.output.modifiedMs });
    }
  }

  private create(mode: number): Handle {
    const { session, task } = this.plan;
    // Owner access is needed for attributes and for reading back; the exact mode is set last.
    const handle = createNew(session.temporaryPath(task.folder.path), (mode & 0o777) | 0o600, this.staysOpen);
    this.temporaries.push(handle.path);
    this.handles.push(handle);
    return handle;
  }

  /** `stats` are from after its times were set. */
  private finish(handle: Handle, mode: number, stats: Stats): string {
    const { path, fd } = handle;
    const { uid, gid, atimeMs } = this.owner;
    const changed = setOwnership(handle, { uid, gid, mode, atimeMs }, stats);
    // A file that its maker cannot open again must fail to read back: undo could not check it.
    if (this.staysOpen && mode & OWNER_MAY_READ)
      this.opened.set(path, { path, fd, stats: changed ? fstat(handle) : stats });
    else close(this.handles.pop() as Handle);
    return path;
  }

  private finishMain(handle: Handle): string {
    const { task, source } = this.plan;
    const main = source.parts[0];
    if (main && !main.member && !task.container) platform().copyHostAttributes?.(main, handle);
    const { copyDownloadMarks } = platform();
    if (task.container && copyDownloadMarks)
      withOpenFile(task.container, (from) => copyDownloadMarks(from, handle));
    setTimes(handle, this.owner, this.output.modifiedMs);
    const stats = fstat(handle);
    this.acceptTime(stats.mtimeMs);
    const { attributes } = this.output.layout;
    if (attributes) {
      this.setAttributes(handle, attributes);
      // Elsewhere, writing an attribute counts as changing the file.
      if (process.platform !== 'linux') setTimes(handle, this.owner, this.output.modifiedMs);
    }
    return this.finish(handle, this.owner.mode, stats);
  }

  /** Each of these returns the temporary path. */
  writeMain(): string {
    const { path, key } = this.link();
    if (path !== undefined) return path;
    const handle = this.create(this.owner.mode);
    const { dataFork } = this.output.file;
    const content = this.output.layout.body ?? [dataFork];
    if (dataFork.length >= LONG_FORK && !this.skipsZeros)
      platform().reserveRoom?.(handle, totalLength(content));
    this.fill(handle, content);
    return this.written(key, this.finishMain(handle));
  }

  async writeWrapper(): Promise<string> {
    const { path, key } = this.link();
    if (path !== undefined) return path;
    const handle = this.create(this.owner.mode);
    for await (const chunk of this.output.layout.stream?.() ?? []) {
      writeFully(handle.fd, chunk);
      this.onBlock(chunk.length);
    }
    return this.written(key, this.finishMain(handle));
  }

  writeCompanion(companion: Companion): string {
    const { path, key } = this.link(companion);
    if (path !== undefined) return path;
    const mode = this.owner.mode & 0o666;
    const handle = this.create(mode);
    this.fill(handle, companion.content);
    setTimes(handle, this.owner, this.output.modifiedMs);
    return this.written(key, this.finish(handle, mode, fstat(handle)));
  }

  /** Finds out which attributes an adopted file has room for, by giving them to an empty stand-in. */
  tryAttributes(adopt: string): ReadonlyMap<string, ByteRange> {
    const { attributes } = this.output.layout;
    if (!attributes || attributes.size === 0) return NO_ATTRIBUTES;
    const standIn = this.create(0o600);
    try {
      withOpenFile(adopt, (main) => platform().copyHostAttributes?.(main, standIn));
      this.setAttributes(standIn, attributes);
      // A short value is copied, or it would keep its whole source in memory until the commit.
      const lasting = (value: ByteRange): ByteRange =>
        value.bytes ? rangeOf(joinBytes([value.bytes])) : value;
      const fitting = [...attributes].filter(([name]) => !this.output.overflow.has(name));
      if (!holdsAttributes(standIn, new Map(fitting)))
        throw new TwoforkError('verify-failed', 'Its new attributes read back differently.');
      return new Map(fitting.map(([name, value]) => [name, lasting(value)]));
    } finally {
      this.handles.pop();
      close(standIn);
      removeIfPresent(standIn.path);
      this.temporaries.pop();
    }
  }

  close(): void {
    closeAll(this.handles);
  }
}

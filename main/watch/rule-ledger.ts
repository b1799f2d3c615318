import fs from 'node:fs';
import { dirname } from 'node:path';
import { type Failure, TwoforkError } from '../../shared/model/errors';
import type { Outcome } from '../../shared/watch/status';
import { errorCode, makeFolders, statIfReachable, writeFileAtomically } from '../platform/files';
import type { VolumeIdentity } from '../platform/mounts';
import { asText, LEDGER_VERSION, type Line, parseLine, versionIn } from './ledger-lines';
import type { Mark } from './stamps';

/** One item that a rule has dealt with. */
export interface Finished {
  source: string;
  inputs: Mark[];
  outputs: Mark[];
  /** When its outputs were written. Missing when there was nothing to write. */
  writtenAt?: number;
  /** Its name has stood vacant since, so another file of that name is no new version of it. */
  departed?: boolean;
  /** When the rule dealt with it. Missing in a ledger of version 1 or 2. */
  at?: number;
  /** Missing when the activity has no line for it. */
  outcome?: Outcome;
  notices?: string[];
  /** Why a damaged member of a container failed. Trying again would only recreate its folders. */
  damage?: Omit<Failure, 'code'>;
}

/**
 * A rule's finished work, as a log of JSON lines. A line lost to a crash costs only time: the engine finds
 * the identical result and adds nothing.
 */
export class Ledger {
  private readonly items = new Map<string, Finished>();
  private readonly stamps = new Map<string, string>();
  /** The sources that lie inside each container. */
  private readonly members = new Map<string, Set<string>>();
  private readonly mounts = new Set<string>();
  private readonly volumes = new Map<string, VolumeIdentity>();
  private unsaved: Line[] = [];
  private linesOnDisk = 0;
  /** False when the file is missing, is of an earlier version or may end in half a line. */
  private canAppend = false;
  private isDamaged = false;
  private began: number | undefined;

  /** Only reads. */
  constructor(private readonly path: string) {
    let lines: string[];
    try {
      lines = fs.readFileSync(path, 'utf8').split('\n');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return;
      throw error;
    }
    const version = versionIn(lines.shift());
    if (version !== undefined && version > LEDGER_VERSION) {
      throw new TwoforkError('newer-version', `${path} was written by a newer Twofork.`);
    }
    this.canAppend = lines.pop() === '' && version === LEDGER_VERSION;
    this.isDamaged = version === undefined || version < 1;
    this.linesOnDisk = lines.length;
    for (const text of lines) {
      const line = parseLine(text);
      if (line) this.apply(line);
      else this.isDamaged = true;
    }
  }

  /** When the rule began. Earlier undos are not its concern. */
  get since(): number {
    return this.began ?? 0;
  }

  /** A rule that is newer than its ledger starts afresh. */
  begin(since?: number): this {
    if (since !== undefined && since > this.since) {
      this.reopen(
        [...this.all()].map(({ source, inputs, outputs, departed }) => ({
          source,
          inputs,
          outputs,
          departed,
        })),
      );
      this.add({ since });
    }
    // A ledger of an earlier version has seen every undo up to its last write.
    if (this.began === undefined) this.add({ since: statIfReachable(this.path)?.mtimeMs ?? Date.now() });
    return this;
  }

  get size(): number {
    return this.items.size;
  }

  /** The disk that each of the rule's folders lies on. */
  get disks(): ReadonlyMap<string, VolumeIdentity> {
    return this.volumes;
  }

  all(): Iterable<Finished> {
    return this.items.values();
  }

  get(source: string): Finished | undefined {
    return this.items.get(source);
  }

  /** The item that this file is, or those that it holds. */
  madeFrom(path: string): Finished[] {
    return [path, ...(this.members.get(path) ?? [])].flatMap((source) => this.items.get(source) ?? []);
  }

  /** Whether this very file was read or written by finished work. */
  covers(path: string, stamp: string): boolean {
    return this.stamps.get(path) === stamp;
  }

  wasMountPoint(path: string): boolean {
    return this.mounts.has(path);
  }

  record(item: Finished): void {
    this.add(item);
  }

  forget(source: string): void {
    if (this.items.has(source)) this.add({ forget: source });
  }

  /** Marks these items as unfinished. Their outputs stay on record, so that converting them again may replace those. */
  reopen(records: readonly Finished[]): void {
    for (const record of records) this.add({ ...record, inputs: record.inputs.map(unfinished) });
  }

  recordDisk(folder: string, disk: VolumeIdentity | undefined): void {
    const known = this.volumes.get(folder);
    if (known?.mountPoint !== disk?.mountPoint || known?.id !== disk?.id) this.add({ folder, disk });
  }

  /** Keeps a copy of a damaged file, and rewrites it with its sound lines. Returns the copy's path. */
  setAsideIfDamaged(): string | undefined {
    if (!this.isDamaged) return undefined;
    const kept = `${this.path}.damaged-${Date.now()}`;
    fs.copyFileSync(this.path, kept);
    this.rewrite();
    this.isDamaged = false;
    return kept;
  }

  save(): void {
    if (this.unsaved.length === 0) return;
    const isMostlyStale = this.linesOnDisk > 2 * this.items.size + 1000;
    if (!this.canAppend || isMostlyStale || !fs.existsSync(this.path)) return this.rewrite();
    this.canAppend = false;
    fs.appendFileSync(this.path, asText(this.unsaved));
    this.canAppend = true;
    this.linesOnDisk += this.unsaved.length;
    this.unsaved = [];
  }

  private rewrite(): void {
    const lines: Line[] = [
      ...(this.began === undefined ? [] : [{ since: this.began }]),
      ...Array.from(this.mounts, (mount) => ({ mount })),
      ...Array.from(this.volumes, ([folder, disk]) => ({ folder, disk })),
      ...this.items.values(),
    ];
    makeFolders(dirname(this.path));
    writeFileAtomically(this.path, asText([{ version: LEDGER_VERSION }, ...lines]));
    this.canAppend = true;
    this.linesOnDisk = lines.length;
    this.unsaved = [];
  }

  protected add(line: Line): void {
    this.apply(line);
    this.unsaved.push(line);
  }

  private apply(line: Line): void {
    if ('since' in line) return void (this.began = line.since);
    if ('mount' in line) return void this.mounts.add(line.mount);
    if ('folder' in line)
      return void (line.disk ? this.volumes.set(line.folder, line.disk) : this.volumes.delete(line.folder));
    const source = 'forget' in line ? line.forget : line.source;
    const earlier = this.items.get(source);
    if (earlier) this.remove(earlier);
    if ('source' in line) this.insert(line);
  }

  private insert(record: Finished): void {
    this.items.set(record.source, record);
    for (const { path, stamp } of marksOf(record)) this.stamps.set(path, stamp);
    const file = mainInputOf(record)?.path ?? record.source;
    if (file !== record.source)
      this.members.set(file, (this.members.get(file) ?? new Set<string>()).add(record.source));
  }

  private remove(record: Finished): void {
    this.items.delete(record.source);
    for (const { path, stamp } of marksOf(record)) if (this.covers(path, stamp)) this.stamps.delete(path);
    const file = mainInputOf(record)?.path ?? record.source;
    const members = this.members.get(file);
    if (members?.delete(record.source) && members.size === 0) this.members.delete(file);
  }
}

/** An empty stamp matches no file. */
export function unfinished(mark: Mark): Mark {
  return { ...mark, stamp: '', seen: undefined };
}

/** The data file, folder or lone header, or else the container that holds it. */
export function mainInputOf({ source, inputs }: Finished): Mark | undefined {
  return inputs.find(({ path }) => path === source) ?? inputs[0];
}

/** Outputs come last: in place, a path can be both, and the later stamp is the one that holds. */
export function marksOf({ inputs, outputs }: Finished): Mark[] {
  return [...inputs, ...outputs];
}

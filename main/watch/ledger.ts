import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { TwoforkError } from '../../shared/model/errors';
import { outputFolder, type WatchSpec } from '../../shared/watch/rule';
import { errorCode, writeFileAtomically } from '../platform/files';
import { twoforkHome } from '../platform/home';
import type { Mark } from './stamps';

const VERSION = 1;

/** One item that a rule has dealt with. */
export interface Finished {
  source: string;
  inputs: Mark[];
  outputs: Mark[];
  /** When its outputs were written. Missing when there was nothing to write. */
  writtenAt?: number;
}

const marks = v.array(v.object({ path: v.string(), stamp: v.string(), identity: v.optional(v.string()) }));
const headerSchema = v.object({ version: v.number() });
const lineSchema = v.union([
  v.object({ source: v.string(), inputs: marks, outputs: marks, writtenAt: v.optional(v.number()) }),
  v.object({ forget: v.string() }),
  v.object({ mount: v.string() }),
]);
type Line = v.InferOutput<typeof lineSchema>;

function parsed<Schema extends v.GenericSchema>(
  schema: Schema,
  line = '',
): v.InferOutput<Schema> | undefined {
  try {
    return v.parse(schema, JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** Options that only decide whether an item fails are left out, so changing one repeats no finished work. */
export function ledgerPath(spec: WatchSpec): string {
  const { to, sidecar, names, header, encoding, all, carry, unpack } = spec.options;
  const key = [spec.folder, outputFolder(spec), to, sidecar, names, header, encoding, all, carry, unpack];
  const name = createHash('sha256').update(JSON.stringify(key)).digest('hex').slice(0, 24);
  return join(twoforkHome(), 'watch', `${name}.jsonl`);
}

/**
 * A rule's finished work, as a log of JSON lines. A line lost to a crash costs only time: the engine finds
 * the identical result and adds nothing.
 */
export class Ledger {
  private readonly items = new Map<string, Finished>();
  private readonly stamps = new Map<string, string>();
  private readonly mounts = new Set<string>();
  private unsaved: Line[] = [];
  private linesOnDisk = 0;
  /** False when the file is missing or may end in half a line. */
  private canAppend = false;
  private isDamaged = false;

  /** Only reads. */
  constructor(private readonly path: string) {
    let lines: string[];
    try {
      lines = fs.readFileSync(path, 'utf8').split('\n');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return;
      throw error;
    }
    const version = parsed(headerSchema, lines.shift())?.version;
    if (version !== undefined && version > VERSION) {
      throw new TwoforkError('newer-version', `${path} was written by a newer Twofork.`);
    }
    this.canAppend = lines.pop() === '';
    this.isDamaged = version !== VERSION;
    this.linesOnDisk = lines.length;
    for (const text of lines) {
      const line = parsed(lineSchema, text);
      if (line) this.apply(line);
      else this.isDamaged = true;
    }
  }

  get size(): number {
    return this.items.size;
  }

  all(): Iterable<Finished> {
    return this.items.values();
  }

  get(source: string): Finished | undefined {
    return this.items.get(source);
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

  recordMountPoint(path: string): void {
    if (!this.mounts.has(path)) this.add({ mount: path });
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
    const lines = [...[...this.mounts].map((mount) => ({ mount })), ...this.items.values()];
    fs.mkdirSync(dirname(this.path), { recursive: true });
    writeFileAtomically(this.path, asText([{ version: VERSION }, ...lines]));
    this.canAppend = true;
    this.linesOnDisk = lines.length;
    this.unsaved = [];
  }

  private add(line: Line): void {
    this.apply(line);
    this.unsaved.push(line);
  }

  private apply(line: Line): void {
    if ('mount' in line) return void this.mounts.add(line.mount);
    const source = 'forget' in line ? line.forget : line.source;
    const earlier = this.items.get(source);
    for (const { path, stamp } of earlier ? marksOf(earlier) : []) {
      if (this.covers(path, stamp)) this.stamps.delete(path);
    }
    this.items.delete(source);
    if ('forget' in line) return;
    this.items.set(source, line);
    for (const { path, stamp } of marksOf(line)) this.stamps.set(path, stamp);
  }
}

/** Outputs come last: in place, a path can be both, and the later stamp is the one that holds. */
export function marksOf({ inputs, outputs }: Finished): Mark[] {
  return [...inputs, ...outputs];
}

function asText(lines: readonly object[]): string {
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

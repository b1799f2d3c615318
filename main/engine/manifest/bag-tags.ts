// Writes a bag's tag files under temporary names.
import { relative, sep } from 'node:path';
import { version } from '../../../package.json';
import { TwoforkError } from '../../../shared/model/errors';
import type { BagSummary, ItemResult } from '../../../shared/model/job';
import { jsonLine } from '../../../shared/model/json-line';
import { hasRawBytes } from '../../../shared/model/text';
import { statIfPresent, statIfReachable } from '../../platform/files';
import type { Control } from '../control';
import { childPath } from '../paths';
import { sha256OfFile } from '../scan/fingerprint';
import type { ReadSettings } from '../scan/scan';
import { checksumsOfFile, encodeBagPath, filesOfBag, PAYLOAD, TAGS } from './bag';
import { fillFile, linesOf, type Write } from './text-file';
import { streamManifest } from './write-manifest';

export type Arrival = Pick<ItemResult, 'source' | 'inputs' | 'outputs' | 'checksums' | 'error'>;

/** A line of the tag file of sources. */
interface SourceRecord {
  /** In the bag. None for an item that failed. */
  outputs: string[];
  source: string;
  inputs: { path: string; sha256: string }[];
  forks?: ItemResult['checksums'];
  error?: string;
}

const DECLARATION = 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n';
const OWN_INFO = /^(Bag-Software-Agent|Bagging-Date|Payload-Oxum):/i;

export class TagWriter {
  /** The temporary file of each tag file, in the order in which they are to get their names. */
  readonly temporaries = new Map<string, string>();
  private lastInput?: SourceRecord['inputs'][number];

  constructor(
    private readonly bag: string,
    private readonly temporaryPath: () => string,
    private readonly control: Control,
  ) {}

  async writeAll(arrivals: readonly Arrival[], settings: ReadSettings): Promise<BagSummary> {
    const { bag, control } = this;
    const summary = await this.fill(TAGS.payloadSums, (write) => this.payloadSums(write));
    const { failed } = await this.fill(TAGS.manifest, (write) =>
      streamManifest(childPath(bag, PAYLOAD), settings, { write }, control),
    );
    await this.fill(TAGS.sources, (write) => this.sources(write, arrivals));
    await this.fill(TAGS.info, (write) => this.info(write, summary));
    await this.fill(TAGS.declaration, (write) => write(DECLARATION));
    const sums = [...this.temporaries].map(([name, path]) => `${sha256OfFile({ path })}  ${name}\n`);
    await this.fill(TAGS.tagSums, (write) => write(sums.join('')));
    return { ...summary, unreadable: failed };
  }

  /** The bag has this tag file already, with the same bytes. */
  isUnchanged(name: string): boolean {
    const path = childPath(this.bag, name);
    return (
      statIfPresent(path)?.isFile() === true &&
      sha256OfFile({ path }) === sha256OfFile({ path: this.temporaries.get(name) ?? '' })
    );
  }

  private fill<Result>(name: string, fill: (write: Write) => Result | Promise<Result>): Promise<Result> {
    const temporary = this.temporaryPath();
    this.temporaries.set(name, temporary);
    return fillFile(temporary, fill);
  }

  private async earlierLines(name: string): Promise<string[]> {
    const path = childPath(this.bag, name);
    const lines: string[] = [];
    if (statIfPresent(path)) for await (const line of linesOf(path)) lines.push(line);
    return lines;
  }

  private async payloadSums(write: Write): Promise<Omit<BagSummary, 'unreadable'>> {
    const summary = { path: this.bag, files: 0, bytes: 0, oddNames: 0 };
    for (const { name, content } of filesOfBag(this.bag, childPath(this.bag, PAYLOAD), `${PAYLOAD}/`)) {
      await this.control.breathe();
      if (content === undefined)
        throw new TwoforkError(
          'in-the-way',
          `A bag cannot hold "${name}", which is neither a file nor a link to one in the bag.`,
          'Move it away, and convert again.',
        );
      const { bytes, sums } = checksumsOfFile(content, ['sha256'], this.control.checkpoint);
      write(`${sums[0]}  ${encodeBagPath(name)}\n`);
      summary.files++;
      summary.bytes += bytes;
      if (encodeBagPath(name) !== name || hasRawBytes(name) || name.trimEnd() !== name) summary.oddNames++;
    }
    return summary;
  }

  private recordOf({ source, inputs, outputs, checksums, error }: Arrival): SourceRecord {
    if (error) return { outputs: [], source, inputs: [], error: error.message };
    return {
      outputs: outputs.map((path) => relative(this.bag, path).replaceAll(sep, '/')),
      source,
      inputs: inputs.flatMap((path) => this.inputAt(path) ?? []),
      forks: checksums,
    };
  }

  /** The members of a container come one after another, and all have it as their input. */
  private inputAt(path: string): SourceRecord['inputs'][number] | undefined {
    if (this.lastInput?.path === path) return this.lastInput;
    if (!statIfReachable(path)?.isFile()) return undefined;
    return (this.lastInput = { path, sha256: sha256OfFile({ path }, this.control.checkpoint) });
  }

  /** The records of earlier jobs stay, less those of failures that this job tried again. */
  private async sources(write: Write, arrivals: readonly Arrival[]): Promise<void> {
    const tried = new Set(arrivals.map(({ source }) => source));
    const stays = ({ source, error }: SourceRecord): boolean => error === undefined || !tried.has(source);
    const lines = new Set(
      (await this.earlierLines(TAGS.sources)).filter((line) => stays(JSON.parse(line) as SourceRecord)),
    );
    for (const arrival of [...arrivals].sort((a, b) => (a.source < b.source ? -1 : 1))) {
      await this.control.breathe();
      lines.add(jsonLine(this.recordOf(arrival)));
    }
    for (const line of [...lines].sort()) write(`${line}\n`);
  }

  /** What the bag's owner has added stays, and so does the date while the payload is the same. */
  private async info(write: Write, { bytes, files }: Pick<BagSummary, 'bytes' | 'files'>): Promise<void> {
    const earlier = await this.earlierLines(TAGS.info);
    const own = [
      `Bag-Software-Agent: Twofork ${version}`,
      `Bagging-Date: ${new Date().toISOString().slice(0, 10)}`,
      `Payload-Oxum: ${bytes}.${files}`,
    ];
    const lines =
      this.isUnchanged(TAGS.payloadSums) && earlier.length > 0
        ? earlier
        : [...own, ...earlier.filter((line) => !OWN_INFO.test(line))];
    for (const line of lines) write(`${line}\n`);
  }
}

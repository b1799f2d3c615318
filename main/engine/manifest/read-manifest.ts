// A manifest as one side of a comparison.
import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { readHead } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { realPath } from '../../platform/files';
import { withFile } from '../../stores/file-ref';
import type { TreeFolder, TreeItem } from '../compare/tree';
import type { Control } from '../control';
import type { ReadSettings } from '../scan/scan';
import { endLine, folderSchema, FORMAT, headerSchema, itemSchema, VERSION } from './lines';
import { linesOf } from './text-file';

const HEADER_START = new RegExp(`^\\s*\\{"format":"${FORMAT}","version":(\\d+)`);
const HEAD_LENGTH = 128;

const damaged = (cause: string): TwoforkError =>
  new TwoforkError('damaged', `The manifest is damaged: ${cause}.`, 'Use another copy of it.');

const headOf = (path: string): Buffer =>
  withFile({ path: realPath(path) }, 'head', ({ content }) => Buffer.from(readHead(content, HEAD_LENGTH)));

/** By its first bytes. False for whatever cannot be read. */
export function isManifest(path: string): boolean {
  try {
    return HEADER_START.test(headOf(path).toString());
  } catch {
    return false;
  }
}

function checkVersion(path: string): void {
  const head = headOf(path);
  const version = HEADER_START.exec(head.toString())?.[1];
  if (version === undefined && head.toString().replaceAll('\0', '').includes(FORMAT))
    throw damaged(
      head.includes(0) ? 'it was saved as UTF-16, and has to be UTF-8' : 'its first line has been changed',
    );
  if (version === undefined)
    throw new TwoforkError(
      'unsupported',
      'It is no Twofork manifest.',
      'Name the manifest first, and then the folder.',
    );
  if (Number(version) > VERSION)
    throw new TwoforkError(
      'newer-version',
      `The manifest has version ${version}, and this release reads version ${VERSION}.`,
    );
}

/** Before anything is compared, so that no verdict rests on a damaged line. */
async function checkWhole(path: string, control: Control): Promise<void> {
  const hash = createHash('sha256');
  let last: string | undefined;
  for await (const line of linesOf(path)) {
    control.checkpoint();
    if (last !== undefined) hash.update(`${last}\n`);
    last = line;
  }
  if (last?.trimEnd() === endLine(hash.digest('hex'))) return;
  throw damaged(
    /^\{"end":.*\}\s*$/.test(last ?? '')
      ? 'its lines do not match its checksum'
      : 'it does not end with its checksum',
  );
}

export class ManifestReader {
  private lineNumber = 0;
  /** The folders whose contents are still to come, the next one last. */
  private readonly ahead: TreeItem[] = [];

  private constructor(private readonly lines: AsyncGenerator<string, void>) {}

  /** `use` gets what was named when the manifest was made, and the options that it was read with. */
  static async read<Result>(
    path: string,
    control: Control,
    use: (top: TreeItem[], settings: Partial<ReadSettings>) => Promise<Result>,
  ): Promise<Result> {
    checkVersion(path);
    await checkWhole(path, control);
    const reader = new ManifestReader(linesOf(path));
    try {
      const { options } = await reader.next(headerSchema);
      return await use((await reader.nextFolder()).items, options);
    } finally {
      await reader.lines.return();
    }
  }

  private async next<Schema extends v.GenericSchema>(schema: Schema): Promise<v.InferOutput<Schema>> {
    const { value } = await this.lines.next();
    this.lineNumber++;
    try {
      return v.parse(schema, JSON.parse(value ?? ''));
    } catch {
      throw damaged(`line ${this.lineNumber} is not what the format has there`);
    }
  }

  private async nextFolder(): Promise<TreeFolder> {
    const { items: count, failure } = await this.next(folderSchema);
    const items: TreeItem[] = [];
    while (items.length < count) {
      const { path, ...fingerprint } = await this.next(itemSchema);
      const notices = (fingerprint.unread ?? []).map((message) => ({ code: 'unread' as const, message }));
      const item: TreeItem = { source: path, fingerprint, notices };
      if (fingerprint.kind === 'folder') item.list = () => this.contentsOf(item);
      items.push(item);
    }
    for (const folder of items.filter(({ list }) => list).reverse()) this.ahead.push(folder);
    return { items, failure };
  }

  /** Passes over the folders before it that nobody asked for. */
  private async contentsOf(folder: TreeItem): Promise<TreeFolder> {
    for (let next; (next = this.ahead.pop());) {
      const contents = await this.nextFolder();
      if (next === folder) return contents;
    }
    throw damaged(`the folder "${folder.source}" is out of order`);
  }
}

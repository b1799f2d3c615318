import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { TwoforkError } from '../../../shared/model/errors';
import { jsonLine } from '../../../shared/model/json-line';
import { withDiskTrees } from '../compare/disk-tree';
import {
  type OnRead,
  type TreeFolder,
  type TreeItem,
  type UnreadCount,
  UnreadNotices,
} from '../compare/tree';
import { Control } from '../control';
import type { ReadSettings } from '../scan/scan';
import { endLine, FORMAT, settingsSchema, TOP, VERSION } from './lines';
import { type Write, writeNewFile } from './text-file';

export interface ManifestSummary {
  /** Files and links. */
  files: number;
  folders: number;
  /** Of both forks. */
  bytes: number;
  /** How many items were damaged or could not be read. The manifest records that, and they never verify. */
  failed: number;
  unread?: UnreadCount[];
}

export interface ManifestListener {
  onFailure?(source: string, message: string): void;
  /** Each item once. `problem` is why it will not verify. */
  onItem?(item: TreeItem, problem: string | undefined): void;
  onProgress?(soFar: Readonly<ManifestSummary>): void;
  onRead?: OnRead;
}

class ManifestWriter {
  private readonly summary: ManifestSummary = { files: 0, folders: 0, bytes: 0, failed: 0 };
  private readonly unread = new UnreadNotices();
  private readonly hash = createHash('sha256');

  constructor(
    private readonly write: Write,
    private readonly listener: ManifestListener,
  ) {}

  async run(top: TreeItem[], settings: ReadSettings): Promise<ManifestSummary> {
    const [first] = top;
    const isOneFolder = top.length === 1 && first?.list !== undefined;
    // A copy of the folder has another name and date, and must give the same manifest.
    if (isOneFolder) first.fingerprint = { ...first.fingerprint, name: TOP, modified: undefined };
    this.line({
      format: FORMAT,
      version: VERSION,
      options: v.parse(settingsSchema, { unpack: false, ...settings }),
    });
    await this.folder(undefined, { items: top });
    this.write(`${endLine(this.hash.digest('hex'))}\n`);
    const unread = this.unread.list();
    return { ...this.summary, ...(unread && { unread }) };
  }

  private line(value: object): void {
    const line = `${jsonLine(value)}\n`;
    this.hash.update(line);
    this.write(line);
  }

  private noteItem(item: TreeItem, listingFailure?: string): void {
    const { failure, damage } = item.fingerprint;
    const problem = failure ?? (damage ? `It is damaged: ${damage}.` : listingFailure);
    this.listener.onItem?.(item, problem);
    if (problem === undefined) return;
    this.summary.failed++;
    this.listener.onFailure?.(item.source, problem);
  }

  private async folder(folder: string | undefined, { items, failure }: TreeFolder): Promise<void> {
    const pathOf = ({ fingerprint: { name } }: TreeItem): string =>
      folder === undefined || folder === TOP ? name : `${folder}/${name}`;
    this.line({ folder, items: items.length, failure });
    for (const item of items) {
      const { kind, data, resource } = item.fingerprint;
      this.line({ path: pathOf(item), ...item.fingerprint });
      this.summary[kind === 'folder' ? 'folders' : 'files']++;
      this.summary.bytes += (data?.bytes ?? 0) + (resource?.bytes ?? 0);
      this.unread.note(item);
      if (!item.list) this.noteItem(item);
    }
    this.listener.onProgress?.(this.summary);
    for (const item of items) {
      const contents = await item.list?.();
      if (!contents) continue;
      this.noteItem(item, contents.failure);
      await this.folder(pathOf(item), contents);
    }
  }
}

/** `except` is a file in the folder to leave out. */
export function streamManifest(
  folder: string,
  settings: ReadSettings,
  { write, except, ...listener }: ManifestListener & { write: Write; except?: string },
  control: Control,
): Promise<ManifestSummary> {
  return withDiskTrees({ paths: [folder], onRead: listener.onRead }, settings, control, async (treeAt) => {
    const top = await treeAt(folder, except === undefined ? undefined : [except]);
    const only = top.length === 1 ? top[0]?.fingerprint : undefined;
    if (only && !only.container && only.failure !== undefined)
      throw new TwoforkError('not-found', only.failure, 'Check the path and its permissions.');
    if (only && !only.container && only.kind !== 'folder')
      throw new TwoforkError('unsupported', `It is a ${only.kind}.`, only.unread?.[0] ?? 'Name a folder.');
    return new ManifestWriter(write, listener).run(top, settings);
  });
}

/** `out` gets its name only once it is whole, and never in place of a different file. It may lie in the folder. */
export function writeManifest(
  folder: string,
  out: string,
  settings: ReadSettings,
  listener: ManifestListener = {},
  control = new Control(),
): Promise<ManifestSummary> {
  return writeNewFile(out, (write) =>
    streamManifest(folder, settings, { ...listener, write, except: out }, control),
  );
}

// The files, on disk or in a container, that one Mac file is read from.
import type { AppleFileLayout } from '../../shared/formats/apple-file/layout';
import { lazyRange } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import type { OpenFile } from '../platform/files';
import { contentOfFile, type FileRef, type OpenedFile, openFile, type ReadAhead } from './file-ref';
import type { Location } from './store';

export interface Part extends Omit<OpenedFile, 'close'> {
  role: 'data' | 'single' | 'header' | 'attributes';
  layout?: AppleFileLayout;
}

export interface PartOptions {
  /** The caller will not read the data, so none of it is read ahead. */
  metadataOnly?: boolean;
  /** The data file is not opened: it gives its length and times, and no byte of it can be read. */
  dataStats?: OpenFile['stats'];
  /** Files that the caller has open, by path. It closes them itself. */
  opened?: ReadonlyMap<string, OpenFile>;
}

function refuseRead(): never {
  throw new Error('The data file is not open');
}

export class Parts {
  readonly list: Part[] = [];
  private readonly own: OpenedFile[] = [];

  constructor(private readonly options: PartOptions) {}

  /** `ahead`: how much of it to read at once, if not what suits its role. */
  open(file: string | FileRef, role: Part['role'], kind: Location['kind'], ahead?: ReadAhead): Part {
    const ref = typeof file === 'string' ? { path: file } : file;
    const { path, fd, stats, bare, content, member, attributes, metadata, damage } = this.take(
      ref,
      role,
      ahead,
    );
    const part: Part = {
      path,
      fd,
      stats,
      bare: bare === true,
      role,
      content,
      member,
      attributes,
      metadata,
      damage,
      layout: undefined,
    };
    this.list.push(part);
    if (kind === 'folder' ? !stats.isDirectory() : !stats.isFile()) {
      throw new TwoforkError('source-changed', `It is no longer an ordinary ${kind}.`);
    }
    return part;
  }

  /** A failure is thrown once the rest are closed. */
  close(): void {
    this.list.length = 0;
    try {
      while (this.own.length > 0) this.own.pop()?.close();
    } finally {
      if (this.own.length > 0) this.close();
    }
  }

  private take(ref: FileRef, role: Part['role'], ahead?: ReadAhead): Omit<OpenedFile, 'close'> {
    const stats = role === 'data' && this.options.dataStats;
    if (stats)
      return {
        path: ref.path,
        fd: -1,
        stats,
        content: lazyRange(stats.isFile() ? stats.size : 0, refuseRead),
      };
    ahead ??= this.options.metadataOnly && role === 'data' ? 'head' : 'small';
    const lent = this.options.opened?.get(ref.path);
    if (lent) return { path: ref.path, fd: lent.fd, stats: lent.stats, content: contentOfFile(lent, ahead) };
    const file = openFile(ref, ahead);
    this.own.push(file);
    return file;
  }
}

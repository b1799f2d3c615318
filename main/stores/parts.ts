// The files on disk that one Mac file is read from.
import type { AppleFileLayout } from '../../shared/formats/apple-file/layout';
import { type ByteRange, EMPTY_RANGE } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import type { Arena } from '../platform/arena';
import { closeAll, contentOf, headedContentOf, type OpenFile, openExisting } from '../platform/files';
import type { Location } from './store';

export interface Part extends OpenFile {
  role: 'data' | 'single' | 'header' | 'attributes';
  content: ByteRange;
  layout?: AppleFileLayout;
}

export interface PartOptions {
  /** The caller will not read the data, so none of it is read ahead. */
  metadataOnly?: boolean;
  /** Where small files' bytes go. */
  arena?: Arena;
  /** Files that the caller has open, by path. It closes them itself. */
  opened?: ReadonlyMap<string, OpenFile>;
}

export class Parts {
  readonly list: Part[] = [];
  private readonly own: OpenFile[] = [];

  constructor(private readonly options: PartOptions) {}

  open(path: string, role: Part['role'], kind: Location['kind']): Part {
    const { metadataOnly, arena, opened } = this.options;
    let file = opened?.get(path);
    if (!file) this.own.push((file = openExisting(path)));
    const { fd, stats } = file;
    const part: Part = { path, fd, stats, bare: false, role, content: EMPTY_RANGE, layout: undefined };
    this.list.push(part);
    if (kind === 'folder' ? !stats.isDirectory() : !stats.isFile()) {
      throw new TwoforkError('source-changed', `It is no longer an ordinary ${kind}.`);
    }
    if (kind === 'file')
      part.content = (metadataOnly && role === 'data' ? headedContentOf : contentOf)(file, arena);
    return part;
  }

  close(): void {
    this.list.length = 0;
    closeAll(this.own);
  }
}

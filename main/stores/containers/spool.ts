import fs from 'node:fs';
import { join } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import {
  close,
  contentOf,
  createNew,
  openExisting,
  systemPath,
  timeArgument,
  writeFully,
} from '../../platform/files';
import type { Container, Member, UnpackRequest } from './container';
import { checkMemberCount } from './limits';

export { UNNAMED } from '../../../shared/naming/rule-set';

/** The content of one member while it is being written. */
export class SpoolFile {
  length = 0;
  private fd: number | undefined;

  constructor(
    readonly path: string,
    private readonly checkpoint: () => void,
  ) {
    this.fd = createNew(path).fd;
  }

  write(chunk: Uint8Array): void {
    this.checkpoint();
    if (this.fd === undefined) throw new Error(`${this.path} is closed`);
    writeFully(this.fd, chunk);
    this.length += chunk.length;
  }

  overwriteStart(bytes: Uint8Array): void {
    fs.writeFileSync(systemPath(this.path), bytes, { flag: 'r+' });
  }

  close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  /** Closes it, and stamps it. Special mode bits are never taken from a container. */
  finish(modifiedMs: number, mode: number): Pick<Member, 'contentPath' | 'modifiedMs' | 'mode'> {
    this.close();
    const readable = (mode & 0o777) | 0o400;
    fs.chmodSync(systemPath(this.path), readable);
    fs.utimesSync(systemPath(this.path), timeArgument(modifiedMs), timeArgument(modifiedMs));
    return { contentPath: this.path, modifiedMs, mode: readable };
  }
}

/** One unpacking: where content goes, and the time and mode for members that state none. */
export class Spool {
  private count = 0;
  private newest: SpoolFile | undefined;

  constructor(
    readonly request: UnpackRequest,
    readonly modifiedMs: number,
    readonly mode: number,
  ) {}

  /** Closes the file before it: only one is open at a time. */
  create(): SpoolFile {
    this.close();
    this.request.checkpoint();
    checkMemberCount(++this.count);
    return (this.newest = new SpoolFile(
      join(this.request.spool, String(this.count)),
      this.request.checkpoint,
    ));
  }

  close(): void {
    this.newest?.close();
  }
}

export async function withContent<Result>(
  path: string,
  use: (content: ByteRange, stats: fs.Stats) => Result | Promise<Result>,
): Promise<Result> {
  const file = openExisting(path);
  try {
    return await use(contentOf(file), file.stats);
  } finally {
    close(file);
  }
}

/** Makes a container's `unpack` from its reader, and leaves no file open however that ends. */
export function unpackWith(
  read: (content: ByteRange, spool: Spool) => Member[] | Promise<Member[]>,
): Container['unpack'] {
  return (request) =>
    withContent(request.path, async (content, stats) => {
      const spool = new Spool(request, stats.mtimeMs, stats.mode);
      try {
        return await read(content, spool);
      } finally {
        spool.close();
      }
    });
}

// The first release's way to open a container: each member is copied to a file of its own.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { type ByteRange, chunksOf } from '../../../shared/model/bytes';
import {
  close,
  contentOf,
  createNew,
  openExisting,
  systemPath,
  timeArgument,
  writeFully,
} from '../../platform/files';
import { releaseLatestFile } from '../../stores/containers/borrowed-files';
import type { Container, Member, UnpackRequest } from './types';
import { checkMemberCount } from '../../stores/containers/limits';
import type { ContainerReader, Decoded, Decoding, Listing, Scratch } from '../../stores/containers/listing';
import { appleSinglePieces } from './apple-single';
import { PieceReader } from '../../stores/containers/member-content';
import type { Piece } from '../../stores/containers/pieces';
import { ScratchSpace } from '../../stores/containers/scratch';

/** @deprecated Members are read in place, and `ScratchSpace` holds what cannot be. */
export class SpoolFile implements Decoded {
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

  read<Result>(use: (content: ByteRange) => Result | Promise<Result>): Promise<Result> {
    return withContent(this.path, use);
  }

  pieces(): Piece[] {
    return [{ file: this.path, offset: 0, length: this.length }];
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

/** @deprecated A `ContainerSource` says the same. */
export class Spool implements Decoding, Scratch {
  readonly scratch = this;
  readonly name;
  readonly encoding;
  readonly checkpoint;
  private count = 0;
  private newest: SpoolFile | undefined;

  constructor(
    readonly request: UnpackRequest,
    readonly modifiedMs: number,
    readonly mode: number,
  ) {
    this.name = basename(request.path);
    this.encoding = request.encoding;
    this.checkpoint = request.checkpoint;
  }

  folder(): string {
    return fs.mkdtempSync(join(this.request.spool, 'part-'));
  }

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

/** @deprecated Use `withFile`. */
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

/** @deprecated Makes a container's `unpack` from its reader, and leaves no file open however that ends. */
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

/** @deprecated Copies each member of a listing into the spool. */
export function spoolListing(
  { members, extras = [] }: Listing,
  container: ByteRange,
  spool: Spool,
): Member[] {
  const flags = {
    amidText: extras.includes('text'),
    amidData: extras.includes('data'),
    hasUnreadMetadata:
      extras.includes('metadata') ||
      members.some(({ attributes, mac, literal }) => attributes ?? (mac && !literal)),
  };
  return members
    .filter(({ segments }) => segments.length > 0)
    .map(
      ({
        segments,
        kind,
        content: data,
        mac,
        literal,
        modifiedMs = spool.modifiedMs,
        mode = spool.mode,
        damage = [],
      }) => {
        // That release gave a Mac file as AppleSingle.
        const content = data && mac && literal ? appleSinglePieces(mac, data, mac.resourceFork ?? []) : data;
        if (!content) return { segments, kind, modifiedMs, mode, ...flags };
        const reader = new PieceReader();
        try {
          const output = spool.create();
          for (const chunk of chunksOf(reader.rangeOf(content, () => container))) output.write(chunk);
          return {
            segments,
            kind,
            ...output.finish(modifiedMs, mode),
            damage: [...reader.damage, ...damage],
            ...flags,
          };
        } finally {
          reader.close();
        }
      },
    );
}

/** @deprecated Lists a container, and copies its members into the spool. */
export function spooling({ list }: ContainerReader): (content: ByteRange, spool: Spool) => Promise<Member[]> {
  return async (content, spool) => {
    let folder: string | undefined;
    const scratch = new ScratchSpace(
      () => (folder ??= spool.folder()),
      { each: 0, left: 0 },
      spool.checkpoint,
    );
    try {
      return spoolListing(await list({ ...spool, content, scratch }), content, spool);
    } finally {
      scratch.close();
      releaseLatestFile();
      if (folder) fs.rmSync(folder, { recursive: true });
    }
  };
}

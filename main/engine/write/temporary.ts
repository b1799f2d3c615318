// Writes one file under a temporary name.
import fs from 'node:fs';
import { type ByteRange, chunksOf } from '../../../shared/model/bytes';
import { platform } from '../../platform/current';
import { errorCode, timeArgument, writeFully } from '../../platform/files';
import { type Ownership, wherePermitted } from '../../platform/ownership';
import type { Handle } from '../../platform/platform';
import type { OnBlock } from '../../stores/compare';

export { type Ownership, setOwnership, wherePermitted } from '../../platform/ownership';
export { describeOverflow, noRoomError } from '../plan/output';

const NO_ROOM = ['ENOSPC', 'E2BIG', 'ERANGE', 'ENOTSUP', 'EOPNOTSUPP', 'EDQUOT'];

export function writeRanges(fd: number, ranges: readonly ByteRange[], onBlock: OnBlock): void {
  const inMemory: Uint8Array[] = [];
  let total = 0;
  ranges.forEach(({ bytes, length }) => {
    if (bytes) inMemory.push(bytes);
    total += length;
  });
  if (inMemory.length === ranges.length) {
    // A short count means a fault, which writing the rest brings out.
    const written = total > 0 ? fs.writevSync(fd, inMemory) : 0;
    if (written < total) writeFully(fd, Buffer.concat(inMemory).subarray(written));
    return;
  }
  for (const range of ranges) {
    for (const chunk of chunksOf(range)) {
      writeFully(fd, chunk);
      onBlock(chunk.length);
    }
  }
}

const HOLE = Buffer.alloc(4096);

/** Leaves out every block of zeros, so that the copy of a sparse file is sparse too. */
export function writeSparsely(fd: number, ranges: readonly ByteRange[], onBlock: OnBlock): void {
  let position = 0;
  const write = (chunk: Uint8Array, start: number, end: number): void => {
    for (let at = start; at < end;) at += fs.writeSync(fd, chunk, at, end - at, position + at);
  };
  for (const range of ranges) {
    for (const chunk of chunksOf(range)) {
      let unwritten = 0;
      for (let start = 0, end; start < chunk.length; start = end) {
        end = Math.min(chunk.length, start + HOLE.length - ((position + start) % HOLE.length));
        if (HOLE.compare(chunk, start, end, 0, end - start) !== 0) continue;
        write(chunk, unwritten, start);
        unwritten = end;
      }
      write(chunk, unwritten, chunk.length);
      position += chunk.length;
      onBlock(chunk.length);
    }
  }
  fs.ftruncateSync(fd, position);
}

export function setTimes({ fd }: Handle, { atimeMs }: Ownership, modifiedMs: number): void {
  wherePermitted(() => fs.futimesSync(fd, timeArgument(atimeMs), timeArgument(modifiedMs)));
}

/** Sets what fits, and returns the rest. */
export function writeAttributes(
  file: Handle,
  attributes: ReadonlyMap<string, ByteRange>,
  isWithheld?: (name: string, value: ByteRange) => boolean,
): Map<string, ByteRange> {
  const rest = new Map<string, ByteRange>();
  attributes.forEach((value, name) => {
    try {
      if (isWithheld?.(name, value)) rest.set(name, value);
      else platform().writeAttribute(file, name, value);
    } catch (error) {
      if (!NO_ROOM.includes(errorCode(error) ?? '')) throw error;
      rest.set(name, value);
    }
  });
  return rest;
}

import { TwoforkError } from '../../../shared/model/errors';
import { LIMITS } from '../../../shared/model/limits';
import { counted, formatSize } from '../../../shared/model/text';
import type { ContainerSource } from './listing';

/** docs/wrappers.md states them. */
export const CONTAINER_LIMITS = {
  members: 1_000_000,
  /** An archive may expand to this many bytes, plus `expansionRatio` times its own size. Past that, the free room decides. */
  freeExpansion: 256 * 1024 * 1024,
  expansionRatio: 200,
  /** Containers within containers, the outermost included. */
  nesting: 8,
  linkTargetBytes: 4096,
  /** The parts of one message. */
  mailParts: 10_000,
  /** Messages enclosed in messages. */
  mailDepth: 8,
} as const;

export const UNPACK_ELSEWHERE = 'If you trust it, unpack it with another program and convert the folder.';

export function allowedExpansion(archiveLength: number): number {
  return CONTAINER_LIMITS.freeExpansion + CONTAINER_LIMITS.expansionRatio * archiveLength;
}

export function checkMemberCount(count: number): void {
  if (count <= CONTAINER_LIMITS.members) return;
  const limit = counted(CONTAINER_LIMITS.members, 'member');
  throw new TwoforkError('limit', `It holds more than the limit of ${limit}.`, UNPACK_ELSEWHERE);
}

export function checkPath(segments: readonly string[]): void {
  if (segments.length > LIMITS.folderDepth + 2) {
    throw new TwoforkError('limit', `A member lies more than ${LIMITS.folderDepth} folders deep.`);
  }
  if (segments.some((segment) => segment.length > LIMITS.nameBytes)) {
    throw new TwoforkError('limit', `A member's name is longer than ${LIMITS.nameBytes} bytes.`);
  }
}

type Expanding = Pick<ContainerSource, 'content' | 'room'>;

/** It allows only half of the free room, so that no archive fills a disk. */
export function expansionLimit({ content, room }: Expanding): number {
  return Math.max(allowedExpansion(content.length), Math.floor((room?.() ?? 0) / 2));
}

export function tooMuchExpansion(source: Expanding): TwoforkError {
  const [size, limit] = [source.content.length, expansionLimit(source)].map(formatSize);
  const message = `It expands past ${limit}, the limit for an archive of ${size}.`;
  const advice = 'The limit rises to half of the free room: free some, or save to a larger disk (--out).';
  return new TwoforkError('limit', message, source.room ? advice : UNPACK_ELSEWHERE);
}

export function checkExpansion(source: Expanding, bytes: number): void {
  if (bytes > allowedExpansion(source.content.length) && bytes > expansionLimit(source))
    throw tooMuchExpansion(source);
}

/** The most that Deflate can shrink anything by. */
export const DEFLATE_RATIO = 1032;

/** How many bytes of containers are opened inside an outermost one of this length. */
export function nestingAllowance(length: number, allTheWay = false): number {
  return allTheWay ? CONTAINER_LIMITS.freeExpansion + DEFLATE_RATIO * length : 2 ** 20 + 4 * length;
}

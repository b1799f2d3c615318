import { TwoforkError } from '../../../shared/model/errors';
import { counted } from '../../../shared/model/text';

/** docs/wrappers.md states them. */
export const CONTAINER_LIMITS = {
  members: 1_000_000,
  /** A zip may expand to this many bytes, plus `expansionRatio` times its own size. */
  freeExpansion: 256 * 1024 * 1024,
  expansionRatio: 200,
  linkTargetBytes: 4096,
  /** Of one message. */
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

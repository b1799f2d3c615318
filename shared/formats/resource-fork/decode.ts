import { type ByteRange, readHead } from '../../model/bytes';
import { decodeIigsFork, looksLikeIigsFork } from './iigs-map';
import { decodeMacFork, FORK_HEADER_LENGTH, looksLikeMacFork } from './mac-map';
import type { ResourceFork } from './resource';

/**
 * Reads the map, and of each resource only its length. Never throws on bad content: see `damage`.
 * Types that are not `wanted` cost no reading.
 */
export function decodeResourceFork(
  fork: ByteRange,
  wanted: (type: string) => boolean = () => true,
): ResourceFork {
  const head = readHead(fork, FORK_HEADER_LENGTH);
  if (looksLikeMacFork(head, fork.length)) return decodeMacFork(fork, head, wanted);
  if (looksLikeIigsFork(fork, head)) return decodeIigsFork(fork, head, wanted);
  return { format: fork.length === 0 ? 'none' : 'other', resources: [], damage: [] };
}
